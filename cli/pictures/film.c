#include "cli/pictures/film.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/pictures/same_value.h"
#include "cli/pictures/schedule.h"

/* A frame is a list of these, each followed by its numbers. One with none ends the list. */
typedef struct {
    uint32_t first, count;
} span;

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : P_tmpdir;
}

static bool refuse(cw_error *error)
{
    return cw_error_set(error, "cannot keep the frames in %s: %s; TMPDIR chooses another folder", temporary_folder(),
                        strerror(errno));
}

bool film_open(film *self, size_t length, bool keeps_repeats, cw_error *error)
{
    *self = (film){.length = length, .keeps_repeats = keeps_repeats, .values = calloc(length, sizeof(double))};
    if (!self->values)
        return cw_error_set(error, "out of memory");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/cellwarp-frames-XXXXXX", temporary_folder());
    const int descriptor = mkstemp(path);
    if (descriptor < 0)
        return refuse(error);
    unlink(path);
    self->spool = fdopen(descriptor, "w+");
    if (!self->spool)
        close(descriptor);
    return self->spool || refuse(error);
}

static span next_difference(const film *self, const double *values, size_t from)
{
    while (from < self->length && same_value(values[from], self->values[from]))
        from++;
    size_t end = from;
    while (end < self->length && !same_value(values[end], self->values[end]))
        end++;
    return (span){(uint32_t)from, (uint32_t)(end - from)};
}

bool film_add(film *self, int64_t ns, const double *values, cw_error *error)
{
    span changed = next_difference(self, values, 0);
    if (!changed.count && self->count && !self->keeps_repeats)
        return true;
    for (; changed.count; changed = next_difference(self, values, changed.first + changed.count)) {
        fwrite_unlocked(&changed, sizeof changed, 1, self->spool);
        fwrite_unlocked(values + changed.first, sizeof *values, changed.count, self->spool);
        memcpy(self->values + changed.first, values + changed.first, changed.count * sizeof *values);
    }
    fwrite(&changed, sizeof changed, 1, self->spool);
    if (fflush(self->spool) != 0 || ferror(self->spool))
        return refuse(error);
    self->count++;
    return cw_buffer_append(&self->times, &ns, sizeof ns) || cw_error_set(error, "out of memory");
}

int64_t film_time(const film *self, size_t frame)
{
    return ((const int64_t *)self->times.data)[frame];
}

bool film_play(film *self, size_t frame, cw_error *error)
{
    if (frame == 0) {
        rewind(self->spool);
        memset(self->values, 0, self->length * sizeof *self->values);
    }
    for (span changed; fread(&changed, sizeof changed, 1, self->spool) == 1;) {
        if (changed.count == 0)
            return true;
        if (fread(self->values + changed.first, sizeof(double), changed.count, self->spool) != changed.count)
            break;
    }
    return refuse(error);
}

static int64_t thinned_time(const film *self, size_t frame, int64_t interval, int64_t end_ns)
{
    const int64_t ns = frame ? next_multiple(film_time(self, frame), interval) : film_time(self, 0);
    return ns < end_ns ? ns : end_ns;
}

bool film_thin(film *self, int64_t interval, int64_t end_ns, cw_error *error)
{
    film thinned;
    bool ok = film_open(&thinned, self->length, self->keeps_repeats, error);
    for (size_t frame = 0; ok && frame < self->count; frame++) {
        const int64_t ns = thinned_time(self, frame, interval, end_ns);
        const bool overtaken = frame + 1 < self->count && thinned_time(self, frame + 1, interval, end_ns) == ns;
        ok = film_play(self, frame, error) && (overtaken || film_add(&thinned, ns, self->values, error));
    }
    film_release(self);
    *self = thinned;
    return ok;
}

void film_release(film *self)
{
    if (self->spool)
        fclose(self->spool);
    cw_buffer_release(&self->times);
    free(self->values);
}
