/* One entry of a suite: measured until its time is known well enough, and then judged. */
#ifndef CLI_LAB_BENCH_BENCH_CASE_H
#define CLI_LAB_BENCH_BENCH_CASE_H

#include "cli/lab/bench/results.h"

typedef struct {
    runner launching;
    bench_depth depth;
    uint64_t least_runs, most_runs;
    double threshold;
} bench_method;

typedef struct {
    const json_t *entry;
    series own;
    series rival;         /* of the second program; unused if it has none */
    const json_t *stored; /* the baseline's record, or NULL */
} bench_case;

/* Makes the next run, or pair of runs. False if no more are needed. */
bool case_advance(bench_case *measured, const bench_method *method);
/* The record, with `findings` that say what is wrong. `earlier` holds the records of the cases before it. */
json_t *case_conclude(const bench_case *measured, const bench_method *method, const json_t *earlier);

#endif
