#include "cli/lab/bench/bench_case.h"

#include "cli/lab/bench/calibration.h"
#include "cli/lab/bench/findings.h"

/* False if there is nothing to compare with. */
static bool judge_time(const bench_case *measured, const bench_method *method, time_verdict *verdict)
{
    const timings now = series_timings(&measured->own);
    const timings before =
        measured->rival.program ? series_timings(&measured->rival) : record_timings(measured->stored);
    if (method->depth != DEPTH_TIMES || !before.seconds.count || !now.seconds.count)
        return false;
    *verdict = (measured->rival.program ? judge_paired : judge_stored)(&before, &now, method->threshold);
    return true;
}

static bool needs_more_runs(const bench_case *measured, const bench_method *method)
{
    const size_t runs = json_array_size(measured->own.runs);
    if (method->depth != DEPTH_TIMES) /* a second run shows which counters repeat */
        return runs < (method->depth == DEPTH_COUNTERS ? 2 : 1);
    const timings now = series_timings(&measured->own);
    if (now.seconds.count < method->least_runs)
        return true;
    if (now.seconds.count >= method->most_runs)
        return false;
    time_verdict verdict;
    if (!judge_time(measured, method, &verdict))
        return !precise_enough(&now, method->threshold);
    /* A suspect is measured on, in case the machine had a bad spell; longer if no rival shared that spell. */
    const uint64_t suspect_runs = measured->rival.program ? 2 * method->least_runs : method->most_runs;
    return verdict.pace == PACE_UNDECIDED || (verdict.pace == PACE_SLOWER && now.seconds.count < suspect_runs);
}

static bool calibrate_for(series *measured, calibration *found)
{
    measured->failed = !calibrate(measured->ranks, found, &measured->failure);
    return !measured->failed;
}

static bool run_calibrated(series *measured, const runner *launching)
{
    calibration before, after;
    json_t *run = calibrate_for(measured, &before) ? series_run(measured, launching) : NULL;
    if (!run || !calibrate_for(measured, &after))
        return false;
    json_object_set_new(run, "calibration_seconds", json_real((before.work_seconds + after.work_seconds) / 2));
    if (before.relay_seconds > 0)
        json_object_set_new(run, "relay_seconds", json_real((before.relay_seconds + after.relay_seconds) / 2));
    return true;
}

static bool run_once(series *measured, const bench_method *method)
{
    if (method->depth == DEPTH_TIMES && json_array_size(measured->runs) > 0)
        return run_calibrated(measured, &method->launching);
    /* The first run fills the caches, so its times do not count. */
    json_t *run = series_run(measured, &method->launching);
    json_object_del(run, "seconds");
    json_object_del(run, "cpu_seconds");
    return run;
}

bool case_advance(bench_case *measured, const bench_method *method)
{
    if (measured->own.failed || measured->rival.failed || !needs_more_runs(measured, method))
        return false;
    if (!measured->rival.program)
        return run_once(&measured->own, method);
    /* Each goes first in turn, which cancels a steady drift. */
    const bool own_first = json_array_size(measured->own.runs) % 2 == 0;
    return run_once(own_first ? &measured->own : &measured->rival, method) &&
           run_once(own_first ? &measured->rival : &measured->own, method);
}

json_t *case_conclude(const bench_case *measured, const bench_method *method, const json_t *earlier)
{
    json_t *record = record_create(measured->entry, &measured->own, method->depth);
    if (measured->own.failed) {
        finding_add(record, "failed", "%s", measured->own.failure.message);
        return record;
    }
    find_rank_disagreement(record, earlier);
    if (measured->rival.failed) {
        finding_add(record, "failed", "%s: %s", measured->rival.program, measured->rival.failure.message);
        return record;
    }
    json_t *rival = measured->rival.program ? record_create(measured->entry, &measured->rival, method->depth) : NULL;
    find_changes(record, rival ? rival : measured->stored);
    json_decref(rival);
    time_verdict verdict;
    if (judge_time(measured, method, &verdict))
        note_time_verdict(record, verdict);
    return record;
}
