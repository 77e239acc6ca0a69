#include "celldevs/output/picture/page/frame_stream.h"

#define ZLIB_CONST
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>

enum {
    MOST_EXACT_VALUES = 4 << 20,
    MOST_VALUES = 32 << 20,
    MOST_PACKED_BYTES = 24 << 20,
    MOST_PACKED_CHANGES = 16 << 20,
    ROUNDED_BYTES = 5, /* eight digits */
    PACKED_BLOCK = 1 << 16,
    QUICK_LEVEL = 3
};

typedef struct {
    cw_frame_stream *stream;
    cw_sampler *source;
    const cw_colour_scale *scales;
    z_stream deflater;
    cw_shade *shades;
    uint8_t *plane, *previous;
    cw_buffer changes; /* of the frame so far */
    size_t passed;     /* the values that they cover */
} packer;

bool cw_frame_stream_holds(const cw_frame_stream *self, const cw_frame_store *frames, size_t frame)
{
    return frame % self->stride == 0 || frame + 1 == frames->count;
}

static bool pack(packer *self, const uint8_t *bytes, size_t size, int flush, cw_error *error)
{
    uint8_t block[PACKED_BLOCK];
    self->deflater.next_in = bytes;
    self->deflater.avail_in = (uInt)size;
    do {
        self->deflater.next_out = block;
        self->deflater.avail_out = sizeof block;
        deflate(&self->deflater, flush);
        if (!cw_buffer_append(&self->stream->packed, block, sizeof block - self->deflater.avail_out))
            return cw_error_set(error, "out of memory");
    } while (self->deflater.avail_out == 0);
    return true;
}

static uint8_t byte_of(const packer *self, size_t plane, size_t i)
{
    const size_t value_bytes = self->stream->value_bytes;
    if (plane >= value_bytes)
        return (uint8_t)(self->shades[i] >> 8 * (plane - value_bytes));
    uint64_t bits;
    memcpy(&bits, self->source->store.values + i, sizeof bits);
    return (uint8_t)(bits >> 8 * (sizeof bits - 1 - plane));
}

static bool pack_frame(packer *self, cw_error *error)
{
    const size_t cells = cw_sampler_cells(self->source), length = self->source->store.length;
    for (size_t c = 0; c < self->source->channel_count; c++)
        cw_scale_shades(self->scales + c, self->source->store.values + c * cells, cells, self->shades + c * cells);
    for (size_t plane = 0; plane < self->stream->value_bytes + sizeof(cw_shade); plane++) {
        uint8_t *previous = self->previous + plane * length;
        for (size_t i = 0; i < length; i++) {
            const uint8_t byte = byte_of(self, plane, i);
            self->plane[i] = byte ^ previous[i];
            previous[i] = byte;
        }
        if (!pack(self, self->plane, length, Z_NO_FLUSH, error))
            return false;
    }
    return true;
}

static bool pack_light(packer *self, cw_error *error)
{
    return !self->source->light || pack(self, self->source->light, cw_sampler_cells(self->source), Z_NO_FLUSH, error);
}

static bool pack_frames(packer *self, cw_error *error)
{
    cw_sampler *source = self->source;
    if (!pack_light(self, error))
        return false;
    for (size_t frame = 0; frame < source->store.count; frame++)
        if (!cw_frame_store_load(&source->store, frame, error) ||
            (cw_frame_stream_holds(self->stream, &source->store, frame) && !pack_frame(self, error)))
            return false;
    return pack(self, NULL, 0, Z_FINISH, error);
}

static bool pack_at_stride(cw_frame_stream *stream, cw_sampler *source, const cw_colour_scale *scales, cw_error *error)
{
    const size_t length = source->store.length;
    packer self = {.stream = stream,
                   .source = source,
                   .scales = scales,
                   .shades = calloc(length, sizeof(cw_shade)),
                   .plane = malloc(length),
                   .previous = calloc(length, stream->value_bytes + sizeof(cw_shade))};
    stream->packed.size = 0;
    const bool ready = self.shades && self.plane && self.previous && deflateInit(&self.deflater, QUICK_LEVEL) == Z_OK;
    const bool ok = ready ? pack_frames(&self, error) : cw_error_set(error, "out of memory");
    deflateEnd(&self.deflater);
    free(self.shades);
    free(self.plane);
    free(self.previous);
    return ok;
}

bool cw_frame_stream_pack(cw_frame_stream *self, cw_sampler *source, const cw_colour_scale *scales, cw_error *error)
{
    const size_t values = source->store.count * source->store.length;
    self->value_bytes = values > MOST_EXACT_VALUES ? ROUNDED_BYTES : sizeof(double);
    self->stride = howmany(values, MOST_VALUES);
    while (pack_at_stride(self, source, scales, error)) {
        if (self->packed.size <= MOST_PACKED_BYTES || self->stride >= source->store.count)
            return true;
        self->stride *= howmany(self->packed.size, MOST_PACKED_BYTES);
    }
    return false;
}

static uint8_t *put_low_first(uint8_t *at, uint64_t number, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *at++ = (uint8_t)(number >> 8 * i);
    return at;
}

static bool pack_stretch(void *user, size_t first, size_t count, cw_error *error)
{
    packer *self = user;
    const size_t start = self->changes.size, cells = cw_sampler_cells(self->source);
    if (!cw_buffer_resize(&self->changes, start + 2 * sizeof(uint32_t) + count * (sizeof(double) + sizeof(cw_shade))))
        return cw_error_set(error, "out of memory");
    uint8_t *at =
        put_low_first((uint8_t *)self->changes.data + start, count ? first - self->passed : 0, sizeof(uint32_t));
    at = put_low_first(at, count, sizeof(uint32_t));
    for (size_t i = first; i < first + count; i++) {
        const double value = self->source->store.values[i];
        uint64_t bits;
        memcpy(&bits, &value, sizeof bits);
        at = put_low_first(at, bits, sizeof bits);
        at = put_low_first(at, cw_scale_shade(self->scales + i / cells, value), sizeof(cw_shade));
    }
    self->passed = count ? first + count : 0;
    if (count)
        return true;
    const size_t size = self->changes.size;
    self->changes.size = 0;
    return pack(self, self->changes.data, size, Z_NO_FLUSH, error);
}

bool cw_frame_stream_pack_changes(cw_frame_stream *self, cw_sampler *source, const cw_colour_scale *scales,
                                  cw_error *error)
{
    *self = (cw_frame_stream){.stride = 1, .value_bytes = sizeof(double)};
    packer work = {.stream = self, .source = source, .scales = scales};
    const bool ok = (deflateInit(&work.deflater, QUICK_LEVEL) == Z_OK || cw_error_set(error, "out of memory")) &&
                    pack_light(&work, error) && cw_frame_store_replay(&source->store, pack_stretch, &work, error) &&
                    pack(&work, NULL, 0, Z_FINISH, error);
    deflateEnd(&work.deflater);
    cw_buffer_release(&work.changes);
    if (self->packed.size > MOST_PACKED_CHANGES)
        self->packed.size = 0;
    return ok;
}
