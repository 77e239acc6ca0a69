/* Deciding from noisy times whether a program has become slower. */
#ifndef CLI_LAB_BENCH_SLOWDOWN_H
#define CLI_LAB_BENCH_SLOWDOWN_H

#include <stdbool.h>

#include "cli/lab/measure/sample.h"

typedef struct {
    sample seconds, cpu_seconds, calibration_seconds; /* of equal length */
    sample relay_seconds;                             /* the same, or empty for runs on one core */
} timings;

typedef enum { PACE_UNDECIDED, PACE_STEADY, PACE_SLOWER } pace;

typedef struct {
    pace pace;
    double ratio, least, most; /* of the new time to the old, with its 99% interval */
} time_verdict;

/* `threshold` is a fraction. Slower: by more than the threshold, and surely by something. Steady: by less, and surely
 * not by twice the threshold. Otherwise more runs are needed. */

/* For runs taken in turns, so that each pair met the same machine. */
time_verdict judge_paired(const timings *before, const timings *now, double threshold);
/* For runs taken at different times, when the machine may have been in another state. */
time_verdict judge_stored(const timings *before, const timings *now, double threshold);
/* Whether these runs are enough to be the stored side of such a comparison. */
bool precise_enough(const timings *measured, double threshold);

#endif
