/* A frame store packed for viewer.js, which undoes this.
 *
 * It is one zlib stream: the light of each cell, if there is relief, and then the frames. A frame is split into planes
 * of bytes, which compress better: the leading bytes of the values, most significant first, then the low and the high
 * byte of the shades. Each frame is xor-ed with the one before. */
#ifndef CELLDEVS_OUTPUT_PICTURE_PAGE_FRAME_STREAM_H
#define CELLDEVS_OUTPUT_PICTURE_PAGE_FRAME_STREAM_H

#include "celldevs/output/picture/sampler.h"

typedef struct {
    size_t stride;      /* it holds every stride-th frame, and the last */
    size_t value_bytes; /* of a double's 8 */
    cw_buffer packed;
} cw_frame_stream;

/* `scales` has one for each channel. Gives up digits, and then frames, until a browser can bear the result. */
bool cw_frame_stream_pack(cw_frame_stream *self, cw_sampler *source, const cw_colour_scale *scales, cw_error *error);
bool cw_frame_stream_holds(const cw_frame_stream *self, const cw_frame_store *frames, size_t frame);

/* Packs only what changes, and leaves nothing if even that is too much. After the light, each stretch of changes is the
 * number of values that it skips and its length, in four bytes each, and then each value's eight bytes and its shade's
 * two. All have their low byte first. A stretch of no length ends a frame. */
bool cw_frame_stream_pack_changes(cw_frame_stream *self, cw_sampler *source, const cw_colour_scale *scales,
                                  cw_error *error);

#endif
