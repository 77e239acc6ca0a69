/* When to take frames of a run whose length is not known. The interval grows with the run, always to a multiple of
 * itself, so that the frames of the last interval are among those taken. */
#ifndef CELLDEVS_OUTPUT_SCHEDULE_H
#define CELLDEVS_OUTPUT_SCHEDULE_H

#include <cellwarp/kernel.h>

typedef struct {
    int64_t start_ns;
    int64_t asked_interval; /* or 0 */
} cw_schedule;

/* The least multiple of the interval that is not under `ns`, or CW_NEVER. */
int64_t cw_next_multiple(int64_t ns, int64_t interval);

enum { CW_DEFAULT_SAMPLES = 200 };

/* The first interval that cuts the span into at most so many parts: a doubling of the one asked for, or with 0 a round
 * time. */
int64_t cw_fitting_interval(int64_t asked_interval, int64_t span, int64_t most_parts);

/* The most intervals that a run is cut into. */
int64_t cw_schedule_limit(const cw_schedule *self);
/* For a run that ends at `ns`. */
int64_t cw_schedule_interval(const cw_schedule *self, int64_t ns);
/* The frame after that of `ns`, given that nothing happens before `next_event_ns`; or CW_NEVER. */
int64_t cw_schedule_next(const cw_schedule *self, int64_t ns, int64_t next_event_ns);

#endif
