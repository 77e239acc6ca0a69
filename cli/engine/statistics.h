/* The statistics file. */
#ifndef CLI_ENGINE_STATISTICS_H
#define CLI_ENGINE_STATISTICS_H

#include "cli/engine/settings.h"

typedef struct {
    const settings *chosen;
    const cw_results *results;
    const cw_statistics *per_lp;
    cw_statistics total;
    const char *ending;
    int64_t end_ns;
    double seconds_bootstrap;
    cw_critical_path path; /* all 0 unless it was asked for */
} run_facts;

extern const char *const activity_names[CW_ACTIVITIES];

/* Counts are summed; peak memory and the durations of the run are the largest. */
cw_statistics statistics_total(const cw_statistics *per_lp, uint32_t count);
/* The share of the emulated processors' time that went into work that committed. */
double projected_efficiency(const run_facts *facts);
enum { BOUND_TEXT = 320 };
/* What the critical path allows and what was reached, to follow "the". Returns `text`. */
const char *describe_bound(const run_facts *facts, char text[BOUND_TEXT]);
bool statistics_write(const char *path, const run_facts *facts, cw_error *error);

#endif
