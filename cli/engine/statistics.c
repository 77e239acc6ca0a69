#include "cli/engine/statistics.h"
#include "config.h"

#include <cellwarp/output.h>

#include <inttypes.h>
#include <jansson.h>
#include <math.h>

#include "cli/engine/progress.h"

enum { STATISTICS_FORMAT = 1 };

const char *const activity_names[CW_ACTIVITIES] = {"forward", "saving",        "restoring", "coasting",
                                                   "gvt",     "communication", "idle"};

// clang-format off
#define COUNTER(name) {#name, offsetof(cw_statistics, name)}
// clang-format on

static const struct {
    const char *key;
    size_t offset;
} counters[] = {COUNTER(objects),
                COUNTER(events_committed),
                COUNTER(events_rolled_back),
                COUNTER(rollbacks),
                COUNTER(secondary_rollbacks),
                COUNTER(antimessages),
                COUNTER(local_cancellations),
                COUNTER(lazy_hits),
                COUNTER(remote_events),
                COUNTER(packets),
                COUNTER(states_saved),
                COUNTER(state_bytes_saved),
                COUNTER(restore_points),
                COUNTER(safe_slices),
                COUNTER(coast_forward_events),
                COUNTER(gvt_rounds),
                COUNTER(gvt_retries),
                COUNTER(migrations),
                COUNTER(migrated_bytes),
                COUNTER(objects_created_late),
                COUNTER(overtakes),
                COUNTER(history_peak_bytes),
                COUNTER(history_mean_bytes),
                COUNTER(work_committed),
                COUNTER(speculative_work_committed),
                COUNTER(work_rolled_back),
                COUNTER(slices_reversed),
                COUNTER(memo_bytes),
                COUNTER(null_messages),
                COUNTER(packet_bytes),
                COUNTER(routing_lookups),
                COUNTER(scheduler_requests),
                COUNTER(flood_waits)};

enum { COUNTERS = sizeof counters / sizeof *counters };

static uint64_t counter_of(const cw_statistics *statistics, size_t index)
{
    return *(const uint64_t *)((const char *)statistics + counters[index].offset);
}

cw_statistics statistics_total(const cw_statistics *per_lp, uint32_t count)
{
    cw_statistics total = {0};
    for (const cw_statistics *lp = per_lp; lp < per_lp + count; lp++) {
        for (size_t i = 0; i < COUNTERS; i++)
            *(uint64_t *)((char *)&total + counters[i].offset) += counter_of(lp, i);
        for (size_t bin = 0; bin < CW_ROLLBACK_BINS; bin++)
            total.rollback_lengths[bin] += lp->rollback_lengths[bin];
        for (size_t activity = 0; activity < CW_ACTIVITIES; activity++)
            total.seconds_in[activity] += lp->seconds_in[activity];
        total.peak_rss_bytes = lp->peak_rss_bytes > total.peak_rss_bytes ? lp->peak_rss_bytes : total.peak_rss_bytes;
        total.seconds_bootstrap = fmax(total.seconds_bootstrap, lp->seconds_bootstrap);
        total.seconds_run = fmax(total.seconds_run, lp->seconds_run);
        total.projected_seconds = fmax(total.projected_seconds, lp->projected_seconds);
        total.projected_useful_seconds += lp->projected_useful_seconds;
    }
    return total;
}

double projected_efficiency(const run_facts *facts)
{
    const double available = facts->total.projected_seconds * facts->chosen->lps;
    return available > 0 ? facts->total.projected_useful_seconds / available : 0;
}

static double work_over(const run_facts *facts, uint64_t part)
{
    return part ? (double)facts->path.work / (double)part : 1;
}

/* With an LP for every node. */
static double node_bound(const run_facts *facts)
{
    return fmin(work_over(facts, facts->path.length), work_over(facts, facts->path.heaviest));
}

static double speed_up_bound(const run_facts *facts)
{
    return fmin(node_bound(facts), facts->chosen->lps);
}

/* The time that went into work that committed, over the time of the run. */
static double speed_up_reached(const run_facts *facts)
{
    if (facts->chosen->lps == 1)
        return 1;
    if (facts->chosen->simulation.kernel.emulation.lps)
        return projected_efficiency(facts) * facts->chosen->lps;
    const cw_statistics *total = &facts->total;
    const double kept = efficiency_of(total->work_committed, total->work_rolled_back),
                 elapsed = total->seconds_bootstrap + total->seconds_run;
    return elapsed > 0 ? kept * total->seconds_in[CW_IN_FORWARD] / elapsed : 0;
}

const char *describe_bound(const run_facts *facts, char text[BOUND_TEXT])
{
    const uint32_t lps = facts->chosen->lps;
    const int length =
        snprintf(text, BOUND_TEXT,
                 "critical path is %" PRIu64 " of %" PRIu64 " units of work, and the busiest node has %" PRIu64
                 ", so with these nodes no protocol could beat a speed-up of %.4g",
                 facts->path.length, facts->path.work, facts->path.heaviest, node_bound(facts));
    if (lps > 1)
        snprintf(text + length, BOUND_TEXT - (size_t)length,
                 "; on %u LPs the bound is %.4g, and this run reached %s %.3g", lps, speed_up_bound(facts),
                 facts->chosen->simulation.kernel.emulation.lps ? "a projected" : "an estimated",
                 speed_up_reached(facts));
    return text;
}

static void set_count(json_t *object, const char *key, uint64_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

static void add_kernel_counts(json_t *object, const cw_statistics *statistics, bool profiled)
{
    for (size_t i = 0; i < COUNTERS; i++)
        set_count(object, counters[i].key, counter_of(statistics, i));
    set_count(object, "primary_rollbacks", statistics->rollbacks - statistics->secondary_rollbacks);
    json_t *lengths = json_array();
    for (size_t bin = 0; bin < CW_ROLLBACK_BINS; bin++)
        json_array_append_new(lengths, json_integer((json_int_t)statistics->rollback_lengths[bin]));
    json_object_set_new(object, "rollback_lengths", lengths);
    json_object_set_new(object, "efficiency",
                        json_real(efficiency_of(statistics->events_committed, statistics->events_rolled_back)));
    json_object_set_new(
        object, "speculative_share",
        json_real((double)statistics->speculative_work_committed / fmax((double)statistics->work_committed, 1)));
    set_count(object, "peak_rss_bytes", statistics->peak_rss_bytes);
    json_object_set_new(object, "seconds_run", json_real(statistics->seconds_run));
    if (!profiled)
        return;
    json_t *seconds = json_object();
    for (size_t activity = 0; activity < CW_ACTIVITIES; activity++)
        json_object_set_new(seconds, activity_names[activity], json_real(statistics->seconds_in[activity]));
    json_object_set_new(object, "seconds_in", seconds);
}

static json_t *describe_run(const run_facts *facts)
{
    const cw_kernel_options *kernel = &facts->chosen->simulation.kernel;
    char mpi[CW_MPI_TEXT], digest[17], time[CW_TIME_TEXT];
    snprintf(digest, sizeof digest, "%016" PRIx64, facts->results->digest);
    json_t *saving = kernel->saving.parameter == kernel->saving.strategy->default_parameter
                         ? json_string(kernel->saving.strategy->name)
                         : json_sprintf("%s:%u", kernel->saving.strategy->name, kernel->saving.parameter);
    return json_pack("{si ss ss ss si ss so? ss ss ss ss ss sf}", "format", STATISTICS_FORMAT, "version",
                     PACKAGE_VERSION, "compiler", __VERSION__, "mpi", cw_mpi_version(mpi), "ranks",
                     (int)facts->chosen->lps, "sync", cw_sync_traits_of(kernel->sync)->name, "state_saving", saving,
                     "cancellation", cancellation_names[kernel->cancellation], "scheduler",
                     scheduler_names[kernel->scheduler], "ending", facts->ending, "end_time",
                     cw_time_format(facts->end_ns, time), "digest", digest, "seconds_bootstrap",
                     facts->seconds_bootstrap);
}

static json_t *build(const run_facts *facts)
{
    const cw_kernel_options *kernel = &facts->chosen->simulation.kernel;
    json_t *root = describe_run(facts), *per_rank = json_array();
    json_object_set_new(root, "gvt",
                        json_string(kernel->gvt_plugin ? kernel->gvt_plugin->name : gvt_names[kernel->gvt]));
    json_object_set_new(
        root, "throttle",
        json_string(kernel->throttle_plugin ? kernel->throttle_plugin->name : throttle_names[kernel->throttle]));
    json_object_set_new(root, "routing", json_string(routing_names[kernel->routing]));
    set_count(root, "cell_changes", facts->results->cell_changes);
    set_count(root, "transitions_internal", facts->results->transitions_internal);
    set_count(root, "transitions_external", facts->results->transitions_external);
    add_kernel_counts(root, &facts->total, kernel->profile);
    if (kernel->check_rollback)
        set_count(root, "slices_checked", facts->total.safe_slices);
    if (kernel->emulation.lps)
        json_object_set_new(root, "projection",
                            json_pack("{si sf sf}", "processors", (int)kernel->emulation.lps, "seconds",
                                      facts->total.projected_seconds, "efficiency", projected_efficiency(facts)));
    if (kernel->critical_path)
        json_object_set_new(root, "critical_path",
                            json_pack("{sI sI sf sf sf sf}", "work", (json_int_t)facts->path.work, "length",
                                      (json_int_t)facts->path.length, "parallelism",
                                      work_over(facts, facts->path.length), "node_bound", node_bound(facts),
                                      "speedup_bound", speed_up_bound(facts), "speedup_reached",
                                      speed_up_reached(facts)));
    for (uint32_t lp = 0; lp < facts->chosen->lps; lp++) {
        json_t *entry = json_pack("{si}", "rank", (int)lp);
        add_kernel_counts(entry, &facts->per_lp[lp], kernel->profile);
        json_array_append_new(per_rank, entry);
    }
    json_object_set_new(root, "per_rank", per_rank);
    return root;
}

bool statistics_write(const char *path, const run_facts *facts, cw_error *error)
{
    cw_output_file file;
    if (!cw_output_file_open(&file, path, error))
        return false;
    json_t *root = build(facts);
    if (root)
        json_dumpf(root, file.stream, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
    fputc('\n', file.stream);
    const bool built = root || cw_error_set(error, "out of memory");
    json_decref(root);
    return cw_output_file_close(&file, built, error);
}
