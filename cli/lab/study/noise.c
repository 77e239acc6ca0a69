#include "cli/lab/study/noise.h"

#include <math.h>
#include <string.h>

#include "cli/lab/measure/words.h"

static const metric *time_of(const combination *row)
{
    return metric_named(row->values[AXIS_EMULATE] ? "projected_seconds" : "seconds");
}

bool is_like_sequential(const metric *figure, const study_plan *plan, const combination *row)
{
    if (figure->source != MEASURED_SPEED_UP || row == plan->combinations || !metric_sample(figure, plan, row).count)
        return false;
    const sample own = series_sample(&row->measured, figure->key),
                 sequential = series_sample(&plan->combinations->measured, figure->key);
    return !samples_differ(&own, &sequential);
}

static bool repeats_exactly(const combination *row)
{
    const char *cost = words_option(row->measured.words, "--event-cost");
    return row->values[AXIS_EMULATE] && !(cost && !strcmp(cost, "measured"));
}

const combination *tied_with(const study_plan *plan, const combination *row)
{
    const combination *fastest = row;
    const double own_median = metric_spread(time_of(row), plan, row).median;
    double least = own_median;
    for (const combination *other = plan->combinations; other < plan->combinations + plan->count; other++) {
        if (time_of(other) != time_of(row) || combination_processors(other) != combination_processors(row))
            continue;
        const double median = metric_spread(time_of(row), plan, other).median;
        if (median < least || (median == least && other < fastest)) {
            least = median;
            fastest = other;
        }
    }
    if (fastest == row)
        return NULL;
    const sample own = metric_sample(time_of(row), plan, row), best = metric_sample(time_of(row), plan, fastest);
    return (repeats_exactly(row) ? own_median == least : !samples_differ(&own, &best)) ? fastest : NULL;
}

const char *noise_mark(const metric *figure, const study_plan *plan, const combination *row)
{
    const bool shows_time =
        figure == time_of(row) || (figure->source == PROJECTED_SPEED_UP && row->values[AXIS_EMULATE]);
    return is_like_sequential(figure, plan, row) ? "~" : shows_time && tied_with(plan, row) ? "=" : "";
}
