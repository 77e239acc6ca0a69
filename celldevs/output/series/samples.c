#include "celldevs/output/series/samples.h"

#include <stddef.h>

#include "celldevs/output/schedule.h"

#define HEAD_SIZE offsetof(cw_plane_summary, values)

static size_t packed_size(uint64_t distinct)
{
    return HEAD_SIZE + distinct * sizeof(cw_value_count);
}

static uint64_t distinct_at(const cw_samples *self, size_t offset)
{
    uint64_t distinct;
    memcpy(&distinct, (const char *)self->bytes.data + offset + offsetof(cw_plane_summary, distinct), sizeof distinct);
    return distinct;
}

bool cw_samples_add(cw_samples *self, int64_t ns, const cw_plane_summary *summaries, cw_error *error)
{
    bool ok = cw_buffer_append(&self->bytes, &ns, sizeof ns);
    for (size_t i = 0; ok && i < self->tracks; i++)
        ok = cw_buffer_append(&self->bytes, &summaries[i], packed_size(summaries[i].distinct));
    self->count++;
    return ok || cw_error_set(error, "out of memory");
}

int64_t cw_samples_time(const cw_samples *self, size_t offset)
{
    int64_t ns = CW_NEVER;
    if (offset < self->bytes.size)
        memcpy(&ns, (const char *)self->bytes.data + offset, sizeof ns);
    return ns;
}

size_t cw_samples_read(const cw_samples *self, size_t offset, cw_plane_summary *summaries)
{
    offset += sizeof(int64_t);
    for (size_t i = 0; i < self->tracks; i++) {
        const size_t size = packed_size(distinct_at(self, offset));
        if (summaries)
            memcpy(&summaries[i], (const char *)self->bytes.data + offset, size);
        offset += size;
    }
    return offset;
}

void cw_samples_thin(cw_samples *self, int64_t interval)
{
    size_t kept = 0;
    for (size_t at = 0, next; at < self->bytes.size; at = next) {
        next = cw_samples_read(self, at, NULL);
        if (at && cw_samples_time(self, next) <= cw_next_multiple(cw_samples_time(self, at), interval) &&
            next < self->bytes.size) {
            self->count--;
            continue;
        }
        memmove((char *)self->bytes.data + kept, (char *)self->bytes.data + at, next - at);
        kept += next - at;
    }
    self->bytes.size = kept;
}

void cw_samples_cut(cw_samples *self, int64_t ns)
{
    size_t end = 0;
    for (self->count = 0; cw_samples_time(self, end) < ns; self->count++)
        end = cw_samples_read(self, end, NULL);
    self->bytes.size = end;
}

bool cw_samples_recount(cw_samples *self)
{
    size_t at = 0;
    for (self->count = 0; at < self->bytes.size; self->count++) {
        at += sizeof(int64_t);
        for (size_t i = 0; i < self->tracks; i++) {
            if (at + HEAD_SIZE > self->bytes.size || distinct_at(self, at) > CW_FEW_VALUES)
                return false;
            at += packed_size(distinct_at(self, at));
        }
    }
    return at == self->bytes.size;
}
