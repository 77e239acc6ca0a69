/* When to take frames of a run whose length is not known. The interval grows with the run, always to a multiple of
 * itself, so that the frames of the last interval are among those taken. */
#ifndef CLI_PICTURES_SCHEDULE_H
#define CLI_PICTURES_SCHEDULE_H

#include <cellwarp/kernel.h>

typedef struct {
    int64_t start_ns;
    int64_t asked_interval; /* or 0 */
} schedule;

/* The least multiple of the interval that is not under `ns`, or CW_NEVER. */
int64_t next_multiple(int64_t ns, int64_t interval);

/* The most intervals that a run is cut into. */
int64_t schedule_limit(const schedule *self);
/* For a run that ends at `ns`. */
int64_t schedule_interval(const schedule *self, int64_t ns);
/* The frame after that of `ns`, given that nothing happens before `next_event_ns`; or CW_NEVER. */
int64_t schedule_next(const schedule *self, int64_t ns, int64_t next_event_ns);

#endif
