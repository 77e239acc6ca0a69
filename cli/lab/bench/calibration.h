#ifndef CLI_LAB_BENCH_CALIBRATION_H
#define CLI_LAB_BENCH_CALIBRATION_H

/* Times a fixed piece of work, some 20 ms long, which tells how fast the machine is at this moment.
 * Stored results rely on it: a change to the work needs a new version of their format. */
double calibration_seconds(void);

#endif
