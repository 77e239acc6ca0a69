#include "cli/lab/study/metric.h"

#include <math.h>
#include <string.h>

const metric metrics[] = {
    {"seconds", "seconds", UNIT_SECONDS, "Time", "The whole process on this machine, start-up included.", STATISTIC},
    {"seconds_run", "seconds_run", UNIT_SECONDS, NULL, NULL, STATISTIC},
    {"seconds_bootstrap", "seconds_bootstrap", UNIT_SECONDS, NULL, NULL, STATISTIC},
    {"cpu_seconds", "cpu_seconds", UNIT_SECONDS, NULL, NULL, STATISTIC},
    {"speedup_overall", "seconds", UNIT_SPEED_UP, "Overall speed-up",
     "The time of the first sequential run, divided by this one's.", MEASURED_SPEED_UP},
    {"speedup_algorithm", "seconds_run", UNIT_SPEED_UP, "Algorithm speed-up", "The same, without start-up.",
     MEASURED_SPEED_UP},
    {"projected_seconds", "projection.seconds", UNIT_SECONDS, "Projected time",
     "A projection to as many processors as were emulated, not a measurement.", STATISTIC},
    {"speedup_projected", NULL, UNIT_SPEED_UP, NULL, NULL, PROJECTED_SPEED_UP},
    {"speedup_bound", NULL, UNIT_SPEED_UP, NULL, NULL, SPEED_UP_BOUND},
    {"states_saved", "states_saved", UNIT_COUNT, "States saved", "Over all ranks.", STATISTIC},
    {"state_bytes_saved", "state_bytes_saved", UNIT_BYTES, NULL, NULL, STATISTIC},
    {"history_peak_bytes", "history_peak_bytes", UNIT_BYTES, "History memory",
     "The peak size of the undo histories, summed over the ranks.", STATISTIC},
    {"peak_rss_bytes", "peak_rss_bytes", UNIT_BYTES, "Process memory", "The peak resident size of the largest rank.",
     STATISTIC},
    {"rollbacks", "rollbacks", UNIT_COUNT, "Rollbacks", "Caused by stragglers or by cancellations.", STATISTIC},
    {"events_rolled_back", "events_rolled_back", UNIT_COUNT, "Events rolled back", "The work that was undone.",
     STATISTIC},
    {"events_committed", "events_committed", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"antimessages", "antimessages", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"coast_forward_events", "coast_forward_events", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"gvt_rounds", "gvt_rounds", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"cell_changes", "cell_changes", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"remote_events", "remote_events", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"packets", "packets", UNIT_COUNT, "Packets", "Between LPs, null messages included and collective calls not.",
     STATISTIC},
    {"packet_bytes", "packet_bytes", UNIT_BYTES, NULL, NULL, STATISTIC},
    {"null_messages", "null_messages", UNIT_COUNT, NULL, NULL, STATISTIC},
    {"slices_reversed", "slices_reversed", UNIT_COUNT, NULL, NULL, STATISTIC},
    {0}};

const metric *metric_named(const char *column)
{
    const metric *each = metrics;
    while (each->column && strcmp(each->column, column) != 0)
        each++;
    return each;
}

/* A finer cut has more slices, and the work that those add is not useful. */
static double useful_share(const study_plan *plan, const combination *row)
{
    return fmin(series_median(&plan->combinations[0].measured, "work_committed") /
                    series_median(&row->measured, "work_committed"),
                1);
}

static sample projected_speed_up(const study_plan *plan, const combination *row)
{
    sample values = series_sample(&row->measured, "projection.efficiency");
    for (size_t i = 0; i < values.count; i++)
        values.values[i] *= combination_processors(row) * useful_share(plan, row);
    return values;
}

sample metric_sample(const metric *figure, const study_plan *plan, const combination *row)
{
    if (row->measured.failed)
        return (sample){0};
    if (figure->source == PROJECTED_SPEED_UP)
        return projected_speed_up(plan, row);
    if (figure->source == SPEED_UP_BOUND)
        return (sample){row->node_bound > 0,
                        {fmin(row->node_bound * useful_share(plan, row), combination_processors(row))}};
    sample values = series_sample(&row->measured, figure->key);
    if (figure->source == STATISTIC)
        return values;
    const series *reference = &plan->combinations[0].measured;
    const double sequential = series_median(reference, figure->key);
    /* The time that an emulation takes says nothing of the processors that it stands for. */
    if (reference->failed || row->values[AXIS_EMULATE] || !(sequential > 0 && sample_spread(&values).least > 0))
        return (sample){0};
    for (size_t i = 0; i < values.count; i++)
        values.values[i] = sequential / values.values[i];
    return values;
}

spread metric_spread(const metric *figure, const study_plan *plan, const combination *row)
{
    const sample values = metric_sample(figure, plan, row);
    spread range = sample_spread(&values);
    if (figure->source == MEASURED_SPEED_UP &&
        values.count) /* the ratio of the medians, as a reader would work it out */
        range.median =
            series_median(&plan->combinations[0].measured, figure->key) / series_median(&row->measured, figure->key);
    return range;
}

const char *quantity_format(double value, metric_unit unit, char text[QUANTITY_TEXT])
{
    static const struct {
        double first; /* the size of the first of `names`; each next one is a thousand times that */
        const char *names[5];
    } scales[] = {[UNIT_COUNT] = {1, {"", " k", " M", " G"}},
                  [UNIT_SECONDS] = {1e-3, {" ms", " s"}},
                  [UNIT_BYTES] = {1, {" B", " kB", " MB", " GB"}},
                  [UNIT_SPEED_UP] = {1, {"x"}}};
    const char *const *name = scales[unit].names;
    for (value /= scales[unit].first; value >= 999.5 && name[1]; name++)
        value /= 1000;
    if (isnan(value))
        snprintf(text, QUANTITY_TEXT, "-");
    else
        snprintf(text, QUANTITY_TEXT,
                 value >= 100            ? "%.0f%s"
                 : unit == UNIT_SPEED_UP ? "%.2f%s"
                                         : "%.3g%s",
                 value, *name);
    return text;
}
