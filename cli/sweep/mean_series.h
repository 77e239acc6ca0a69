/* The series of one combination, averaged over its seeds. A member that has ended counts with its last state. */
#ifndef CLI_SWEEP_MEAN_SERIES_H
#define CLI_SWEEP_MEAN_SERIES_H

#include "cli/sweep/moments.h"
#include "cli/sweep/survey.h"

typedef struct {
    const sweep_survey *survey;
    int64_t interval;
    size_t times;
    cw_buffer cells; /* of moments, by track, time and column */
} mean_series;

/* `interval` is a multiple of that of every member's series. Release the result even if this fails. */
bool mean_series_compute(mean_series *self, const sweep_survey *survey, uint64_t combination, int64_t interval,
                         cw_error *error);
void mean_series_release(mean_series *self);
int64_t mean_series_time(const mean_series *self, size_t time);
/* One for each of the track's columns. */
const moments *mean_series_at(const mean_series *self, size_t track, size_t time);

/* The CSV of all combinations. */
bool mean_series_print(const sweep_survey *survey, FILE *out, cw_error *error);

#endif
