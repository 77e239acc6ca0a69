/* The stored form of a suite's results, which doc/bench.md describes. */
#ifndef CLI_LAB_BENCH_RESULTS_H
#define CLI_LAB_BENCH_RESULTS_H

#include "cli/lab/bench/slowdown.h"
#include "cli/lab/measure/runner.h"

#define RESULTS_FORMAT "cellwarp-bench"
#define RESULTS_OPENING "{\n  \"format\": \"" RESULTS_FORMAT "\""

/* Each includes those before it. */
typedef enum { DEPTH_ANSWERS, DEPTH_COUNTERS, DEPTH_TIMES } bench_depth;

/* A suite's entry, with what its runs found. */
json_t *record_create(const json_t *entry, const series *measured, bench_depth depth);
/* Empty if the record holds no times. */
timings record_timings(const json_t *record);
timings series_timings(const series *measured);

/* `witness` is a series that ran. `path` is where the results will be, or NULL. */
json_t *results_create(json_t *records, const series *witness, bench_depth depth, const char *suite, const char *path);
bool results_print(const json_t *results, FILE *out);
json_t *results_read(const char *path, cw_error *error);
/* Where the suite of the results at `path` is now. */
bool results_suite(const json_t *results, const char *path, char suite[PATH_MAX]);

#endif
