/* A film packed for viewer.js, which undoes this.
 *
 * It is one zlib stream: the light of each cell, if there is relief, and then the frames. A frame is split into planes
 * of bytes, which compress better: the leading bytes of the values, most significant first, then the low and the high
 * byte of the shades. Each frame is xor-ed with the one before. */
#ifndef CLI_PICTURES_PAGE_FRAME_STREAM_H
#define CLI_PICTURES_PAGE_FRAME_STREAM_H

#include "cli/pictures/camera.h"

typedef struct {
    size_t stride;      /* it holds every stride-th frame, and the last */
    size_t value_bytes; /* of a double's 8 */
    cw_buffer packed;
} frame_stream;

/* `scales` has one for each channel. Gives up digits, and then frames, until a browser can bear the result. */
bool frame_stream_pack(frame_stream *self, camera *source, const colour_scale *scales, cw_error *error);
bool frame_stream_holds(const frame_stream *self, const film *frames, size_t frame);

#endif
