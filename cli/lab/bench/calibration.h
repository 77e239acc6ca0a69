/* Probes of how fast the machine is at this moment, for a run on some number of ranks. Stored results rely on them: a
 * change to either needs a new version of their format. */
#ifndef CLI_LAB_BENCH_CALIBRATION_H
#define CLI_LAB_BENCH_CALIBRATION_H

#include <cellwarp/kernel.h>

typedef struct {
    double work_seconds;  /* of the slowest of the workers, which do a fixed piece of work at the same time */
    double relay_seconds; /* for a word in memory to pass through all workers; 0 if there is only one */
} calibration;

/* Uses a worker for each rank, as far as there are cores, and takes some 20 ms. */
bool calibrate(uint32_t ranks, calibration *found, cw_error *error);

#endif
