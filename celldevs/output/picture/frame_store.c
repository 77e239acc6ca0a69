#include "celldevs/output/picture/frame_store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/format/temporary_file.h"
#include "celldevs/output/picture/same_value.h"
#include "celldevs/output/schedule.h"

/* A frame is a list of these, each followed by its numbers. One with none ends the list. */
typedef struct {
    uint32_t first, count;
} difference;

static bool refuse(cw_error *error)
{
    return cw_error_set(error, "cannot keep the frames in %s: %s; TMPDIR chooses another folder", cw_temporary_folder(),
                        strerror(errno));
}

bool cw_frame_store_open(cw_frame_store *self, size_t length, bool keeps_repeats, cw_error *error)
{
    *self =
        (cw_frame_store){.length = length, .keeps_repeats = keeps_repeats, .values = calloc(length, sizeof(double))};
    if (!self->values)
        return cw_error_set(error, "out of memory");
    self->file = cw_temporary_file();
    return self->file || refuse(error);
}

static difference next_difference(const cw_frame_store *self, const double *values, size_t from)
{
    while (from < self->length && cw_same_value(values[from], self->values[from]))
        from++;
    size_t end = from;
    while (end < self->length && !cw_same_value(values[end], self->values[end]))
        end++;
    return (difference){(uint32_t)from, (uint32_t)(end - from)};
}

bool cw_frame_store_add(cw_frame_store *self, int64_t ns, const double *values, cw_error *error)
{
    difference changed = next_difference(self, values, 0);
    if (!changed.count && self->count && !self->keeps_repeats)
        return true;
    for (; changed.count; changed = next_difference(self, values, changed.first + changed.count)) {
        fwrite_unlocked(&changed, sizeof changed, 1, self->file);
        fwrite_unlocked(values + changed.first, sizeof *values, changed.count, self->file);
        memcpy(self->values + changed.first, values + changed.first, changed.count * sizeof *values);
    }
    fwrite(&changed, sizeof changed, 1, self->file);
    if (fflush(self->file) != 0 || ferror(self->file))
        return refuse(error);
    self->count++;
    return cw_buffer_append(&self->times, &ns, sizeof ns) || cw_error_set(error, "out of memory");
}

int64_t cw_frame_store_time(const cw_frame_store *self, size_t frame)
{
    return ((const int64_t *)self->times.data)[frame];
}

bool cw_frame_store_load(cw_frame_store *self, size_t frame, cw_error *error)
{
    if (frame == 0) {
        rewind(self->file);
        memset(self->values, 0, self->length * sizeof *self->values);
    }
    return cw_frame_store_load_next(self, error);
}

static bool load_changes(cw_frame_store *self, cw_change_visitor *visit, void *user, cw_error *error)
{
    for (difference changed; fread(&changed, sizeof changed, 1, self->file) == 1;) {
        if (fread(self->values + changed.first, sizeof(double), changed.count, self->file) != changed.count)
            break;
        if (visit && !visit(user, changed.first, changed.count, error))
            return false;
        if (changed.count == 0)
            return true;
    }
    return refuse(error);
}

bool cw_frame_store_load_next(cw_frame_store *self, cw_error *error)
{
    return load_changes(self, NULL, NULL, error);
}

bool cw_frame_store_replay(cw_frame_store *self, cw_change_visitor *visit, void *user, cw_error *error)
{
    bool ok = cw_frame_store_load(self, 0, error) && visit(user, 0, self->length, error) && visit(user, 0, 0, error);
    for (size_t frame = 1; ok && frame < self->count; frame++)
        ok = load_changes(self, visit, user, error);
    return ok;
}

static int64_t thinned_time(const cw_frame_store *self, size_t frame, int64_t interval, int64_t end_ns)
{
    const int64_t ns =
        frame ? cw_next_multiple(cw_frame_store_time(self, frame), interval) : cw_frame_store_time(self, 0);
    return ns < end_ns ? ns : end_ns;
}

bool cw_frame_store_thin(cw_frame_store *self, int64_t interval, int64_t end_ns, cw_error *error)
{
    cw_frame_store thinned;
    bool ok = cw_frame_store_open(&thinned, self->length, self->keeps_repeats, error);
    for (size_t frame = 0; ok && frame < self->count; frame++) {
        const int64_t ns = thinned_time(self, frame, interval, end_ns);
        const bool overtaken = frame + 1 < self->count && thinned_time(self, frame + 1, interval, end_ns) == ns;
        ok = cw_frame_store_load(self, frame, error) &&
             (overtaken || cw_frame_store_add(&thinned, ns, self->values, error));
    }
    thinned.thinnings = self->thinnings + 1;
    cw_frame_store_release(self);
    *self = thinned;
    return ok;
}

void cw_frame_store_release(cw_frame_store *self)
{
    if (self->file)
        fclose(self->file);
    cw_buffer_release(&self->times);
    free(self->values);
}
