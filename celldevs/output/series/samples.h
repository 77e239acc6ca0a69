/* Summaries of several planes over time, packed in one buffer. */
#ifndef CELLDEVS_OUTPUT_SERIES_SAMPLES_H
#define CELLDEVS_OUTPUT_SERIES_SAMPLES_H

#include <cellwarp/output.h>

/* All zero but `tracks` is empty. A sample is its time, and then each summary as far as its last distinct value. */
typedef struct {
    size_t tracks, count;
    cw_buffer bytes;
} cw_samples;

bool cw_samples_add(cw_samples *self, int64_t ns, const cw_plane_summary *summaries, cw_error *error);
/* The time of the sample at that offset; CW_NEVER at the end. */
int64_t cw_samples_time(const cw_samples *self, size_t offset);
/* Returns the offset of the next sample. `summaries` may be NULL. */
size_t cw_samples_read(const cw_samples *self, size_t offset, cw_plane_summary *summaries);
/* Drops each sample that is not the latest at any multiple of the interval, but for the first. */
void cw_samples_thin(cw_samples *self, int64_t interval);
/* Drops the samples from `ns` on. */
void cw_samples_cut(cw_samples *self, int64_t ns);
/* Counts stored bytes that have been put in the buffer. False if they are not whole samples. */
bool cw_samples_recount(cw_samples *self);

#endif
