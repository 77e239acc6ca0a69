/* Frames of numbers, kept as differences in a temporary file until the run has ended and their range is known. */
#ifndef CLI_PICTURES_FILM_H
#define CLI_PICTURES_FILM_H

#include <cellwarp/kernel.h>

#include <stdio.h>

typedef struct {
    size_t length; /* of a frame */
    bool keeps_repeats;
    size_t count;
    cw_buffer times;
    double *values; /* the frame last added or played */
    FILE *spool;
} film;

/* Call film_release even if this fails. */
bool film_open(film *self, size_t length, bool keeps_repeats, cw_error *error);
/* Leaves out a frame that equals the one before, unless the film keeps repeats. */
bool film_add(film *self, int64_t ns, const double *values, cw_error *error);
int64_t film_time(const film *self, size_t frame);
/* Makes `values` that frame. Play them in order from 0, and add no more afterwards. */
bool film_play(film *self, size_t frame, cw_error *error);
/* Puts off each frame but the first to a multiple of the interval, though not past `end_ns`, and keeps the last of
 * those that meet. More frames may be added afterwards. */
bool film_thin(film *self, int64_t interval, int64_t end_ns, cw_error *error);
void film_release(film *self);

#endif
