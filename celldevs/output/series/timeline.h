/* When to sample a run for a file with regular times. A sample is taken only after something has happened, and stands
 * for all the file's times up to the next. */
#ifndef CELLDEVS_OUTPUT_SERIES_TIMELINE_H
#define CELLDEVS_OUTPUT_SERIES_TIMELINE_H

#include <cellwarp/output.h>

/* Checkpoints store this. */
typedef struct {
    int64_t asked_interval; /* or 0, or CW_NEVER for only the end */
    int64_t planned_end_ns; /* or 0; no samples are taken that a run of this length would not keep */
    int64_t next_sample;
} cw_timeline;

/* `stop_ns` is 0 or CW_NEVER if it is not known. */
cw_timeline cw_timeline_begin(int64_t asked_interval, int64_t stop_ns);
/* Goes on from that of a checkpoint. */
void cw_timeline_take_over(cw_timeline *self, const cw_timeline *stored);
/* For a run that ends at `end_ns`. */
int64_t cw_timeline_interval(const cw_timeline *self, int64_t end_ns);
/* After the sample of `ns`, given that nothing happens before `next_event_ns`. */
void cw_timeline_advance(cw_timeline *self, int64_t ns, int64_t next_event_ns);
/* Warns if a run that ends at `end_ns` has outgrown the interval that was asked for. */
void cw_timeline_check(const cw_timeline *self, int64_t end_ns, cw_warning_handler *on_warning, void *user);
/* For a resumed run whose earlier samples are lost, for that reason. It warns, or fails if `path` would be replaced. */
bool cw_timeline_restart(cw_timeline *self, int64_t ns, const char *path, const char *why,
                         cw_warning_handler *on_warning, void *user, cw_error *error);

#endif
