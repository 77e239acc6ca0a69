/* The top model's outputs as a table with regular times, in which each port holds its last value. */
#include <cellwarp/output.h>

#include <stdlib.h>

#include "celldevs/format/text/number_text.h"
#include "celldevs/output/csv_text.h"
#include "celldevs/output/log/log_file.h"
#include "celldevs/output/paths.h"
#include "celldevs/output/schedule.h"
#include "statesave/layer.h"

enum { FORMAT = 1, BLOCK_SIZE = 1 << 16, ELEMENT_TEXT = 32 };

struct cw_sampled_outputs {
    int64_t interval, next_ns;
    cw_log_file *file;
    cw_buffer held; /* `,PORT,VALUE\n` and a NUL for each port, in the order in which they first spoke */
    cw_buffer line, lines;
    char path[];
};

/* The held values follow. */
typedef struct {
    uint64_t format, size, signature;
    int64_t interval, next_ns;
} stored_head;

static bool read_note(cw_sampled_outputs *self, const cw_buffer *note, stored_head *head, cw_error *error)
{
    if (note->size >= sizeof *head)
        memcpy(head, note->data, sizeof *head);
    if (!head->format && !cw_path_has_content(self->path))
        return true;
    if (head->format != FORMAT || head->interval != self->interval ||
        head->signature != cw_log_file_signature(self->path, head->size, 0))
        return cw_error_set(error,
                            "cannot continue %s: it is not the file that the checkpointed run left, or "
                            "--output-interval differs",
                            self->path);
    self->next_ns = head->next_ns;
    return cw_buffer_append(&self->held, (const char *)note->data + sizeof *head, note->size - sizeof *head) ||
           cw_error_set(error, "out of memory");
}

cw_sampled_outputs *cw_sampled_outputs_open(const char *path, int64_t interval, const cw_buffer *note, cw_error *error)
{
    cw_sampled_outputs *self = interval > 0 ? calloc(1, sizeof *self + strlen(path) + 1) : NULL;
    if (!self) {
        cw_error_set(error, interval > 0 ? "out of memory" : "the interval of outputs must be above 0");
        return NULL;
    }
    memcpy(self->path, path, strlen(path) + 1);
    self->interval = interval;
    stored_head head = {0};
    if ((!note || read_note(self, note, &head, error)) && (self->file = cw_log_file_open(path, head.size, error)) &&
        (head.size || cw_log_file_write(self->file, CW_OUTPUTS_HEADING, strlen(CW_OUTPUTS_HEADING), error)))
        return self;
    cw_sampled_outputs_close(self, -1, &(cw_error){""});
    return NULL;
}

static bool flush(cw_sampled_outputs *self, cw_error *error)
{
    const size_t size = self->lines.size;
    self->lines.size = 0;
    return cw_log_file_write(self->file, self->lines.data, size, error);
}

static bool write_rows(cw_sampled_outputs *self, int64_t ns, cw_error *error)
{
    char time[CW_NUMBER_TEXT];
    const size_t length = (size_t)(cw_put_exact(time, (double)ns / CW_SECOND) - time);
    for (size_t at = 0, size; at < self->held.size; at += size + 1) {
        const char *rest = (const char *)self->held.data + at;
        size = strnlen(rest, self->held.size - at);
        if (!cw_buffer_append(&self->lines, time, length) || !cw_buffer_append(&self->lines, rest, size))
            return cw_error_set(error, "out of memory");
    }
    return self->lines.size < BLOCK_SIZE || flush(self, error);
}

static bool write_rows_before(cw_sampled_outputs *self, int64_t ns, cw_error *error)
{
    if (!self->held.size && self->next_ns < ns)
        self->next_ns = cw_next_multiple(ns, self->interval);
    for (; self->next_ns < ns; self->next_ns = cw_next_multiple(self->next_ns + 1, self->interval))
        if (!write_rows(self, self->next_ns, error))
            return false;
    return true;
}

/* Puts the line in place of the one that starts with the same `prefix` bytes, or else last. */
static bool hold(cw_buffer *held, const char *line, size_t prefix)
{
    const size_t size = strlen(line) + 1, before = held->size;
    size_t at = 0;
    while (at < before && strncmp((char *)held->data + at, line, prefix) != 0)
        at += strlen((char *)held->data + at) + 1;
    const size_t old = at < before ? strlen((char *)held->data + at) + 1 : 0;
    if (!cw_buffer_reserve(held, before + size))
        return false;
    memmove((char *)held->data + at + size, (char *)held->data + at + old, before - at - old);
    memcpy((char *)held->data + at, line, size);
    held->size = before + size - old;
    return true;
}

bool cw_sampled_outputs_add(cw_sampled_outputs *self, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    if (!write_rows_before(self, ns, error))
        return false;
    if (!cw_buffer_reserve(&self->line, 2 * strlen(port) + CW_NUMBER_TEXT + ELEMENT_TEXT * ((size_t)value.length + 1)))
        return cw_error_set(error, "out of memory");
    char *const line = self->line.data, *const field = stpcpy(cw_put_csv_text(stpcpy(line, ","), port), ",");
    stpcpy(cw_put_csv_value(field, value), "\n");
    return hold(&self->held, line, (size_t)(field - line)) || cw_error_set(error, "out of memory");
}

bool cw_sampled_outputs_save(cw_sampled_outputs *self, cw_buffer *note, cw_error *error)
{
    stored_head head = {FORMAT, .interval = self->interval, .next_ns = self->next_ns};
    if (!flush(self, error) || !cw_log_file_sync(self->file, &head.size, error))
        return false;
    head.signature = cw_log_file_signature(self->path, head.size, 0);
    return (cw_buffer_append(note, &head, sizeof head) && cw_buffer_append(note, self->held.data, self->held.size)) ||
           cw_error_set(error, "out of memory");
}

bool cw_sampled_outputs_close(cw_sampled_outputs *self, int64_t end_ns, cw_error *error)
{
    if (!self)
        return true;
    bool ok =
        !self->file || ((end_ns < 0 || (write_rows_before(self, end_ns, error) && write_rows(self, end_ns, error))) &&
                        flush(self, error));
    ok = (!self->file || cw_log_file_close(self->file, error)) && ok;
    cw_buffer_release(&self->held);
    cw_buffer_release(&self->line);
    cw_buffer_release(&self->lines);
    free(self);
    return ok;
}
