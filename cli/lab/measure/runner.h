/* Starts cellwarp on a number of ranks, and collects what each run reports. */
#ifndef CLI_LAB_MEASURE_RUNNER_H
#define CLI_LAB_MEASURE_RUNNER_H

#include <limits.h>

#include "cli/arguments.h"
#include "cli/lab/measure/sample.h"

#include <jansson.h>

extern const option_group runner_options;

typedef struct {
    json_t *launcher;
    bool launches_one_rank;
    double time_limit;
    char own_program[PATH_MAX];
} runner;

/* The runs of one command. It owns `words` and `runs`. */
typedef struct {
    const char *program, *folder; /* NULL for this program and this folder */
    json_t *words;                /* what follows the program's name */
    uint32_t ranks;
    json_t *runs; /* the statistics of each, with `seconds` and `cpu_seconds` added */
    bool failed;
    cw_error failure;
} series;

bool runner_open(runner *launching, const arguments *given, cw_error *error);
void runner_close(runner *launching);

/* Adds a run and returns it. NULL if this or an earlier one failed or gave another digest, or after a signal. */
json_t *series_run(series *measured, const runner *launching);
void series_release(series *measured);
/* A statistic of every run that has it; "a.b" names a member of an object. */
sample series_sample(const series *measured, const char *key);
double series_median(const series *measured, const char *key);
/* A string of the first run, or NULL. */
const char *series_text(const series *measured, const char *key);

#endif
