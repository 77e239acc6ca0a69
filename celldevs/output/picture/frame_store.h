/* Frames of numbers, kept as differences in a temporary file until the run has ended and their range is known. */
#ifndef CELLDEVS_OUTPUT_PICTURE_FRAME_STORE_H
#define CELLDEVS_OUTPUT_PICTURE_FRAME_STORE_H

#include <cellwarp/kernel.h>

#include <stdio.h>

typedef struct {
    size_t length; /* of a frame */
    bool keeps_repeats;
    size_t count;
    uint64_t thinnings; /* between these, frames are only appended */
    cw_buffer times;
    double *values; /* the frame last added or loaded */
    FILE *file;
} cw_frame_store;

/* Call cw_frame_store_release even if this fails. */
bool cw_frame_store_open(cw_frame_store *self, size_t length, bool keeps_repeats, cw_error *error);
/* Leaves out a frame that equals the one before, unless the frame store keeps repeats. */
bool cw_frame_store_add(cw_frame_store *self, int64_t ns, const double *values, cw_error *error);
int64_t cw_frame_store_time(const cw_frame_store *self, size_t frame);
/* Makes `values` that frame. Load them in order from 0, and add no more afterwards. */
bool cw_frame_store_load(cw_frame_store *self, size_t frame, cw_error *error);
/* The frame at which the file stands. */
bool cw_frame_store_load_next(cw_frame_store *self, cw_error *error);
/* `count` is 0 at the end of a frame. */
typedef bool cw_change_visitor(void *user, size_t first, size_t count, cw_error *error);
/* Loads all the frames, and shows each stretch of `values` that changes. The first frame is one stretch. */
bool cw_frame_store_replay(cw_frame_store *self, cw_change_visitor *visit, void *user, cw_error *error);
/* Puts off each frame but the first to a multiple of the interval, though not past `end_ns`, and keeps the last of
 * those that meet. More frames may be added afterwards. */
bool cw_frame_store_thin(cw_frame_store *self, int64_t interval, int64_t end_ns, cw_error *error);
void cw_frame_store_release(cw_frame_store *self);

#endif
