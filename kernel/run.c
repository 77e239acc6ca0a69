/* A run: from one cut, at which everything is committed and nothing is in flight, to the next. */
#include <inttypes.h>

#include "kernel/kernel_state.h"
#include "kernel/memory.h"
#include "kernel/slice.h"
#include "kernel/spool.h"

#define SECONDS_BETWEEN_MEMORY_CHECKS 0.02
#define AFTER_FIRST_COLLECT ((cw_time){0, 2})

static bool release_records(cw_kernel *kernel, cw_error *error)
{
    cw_time committed = CW_END_OF_TIME;
    for (uint32_t i = 0; i < kernel->hosted; i++)
        committed = cw_time_least(committed, kernel->lps[i].gvt.time);
    kernel->journal.broken = !cw_journal_release(&kernel->journal, &kernel->options, committed, error);
    return !kernel->journal.broken;
}

static void check_memory(cw_kernel *kernel, const cw_progress *progress)
{
    const double now = cw_wall_clock();
    if (now - kernel->memory_checked_at < SECONDS_BETWEEN_MEMORY_CHECKS)
        return;
    kernel->memory_checked_at = now;
    char time[CW_TIME_TEXT];
    if (cw_resident_bytes() > kernel->options.memory_limit && progress->gvt.ns != CW_NEVER)
        cw_lp_abandon(kernel->lps,
                      "the model has outgrown the %" PRIu64 " MiB that rank %u may use, at %s; use more ranks on more "
                      "hosts, or raise --memory-limit",
                      kernel->options.memory_limit >> 20, kernel->first_lp, cw_time_format(progress->gvt.ns, time));
}

uint32_t cw_kernel_attend(cw_kernel *kernel, const cw_progress *progress)
{
    cw_error error;
    if (cw_journal_is_ripe(&kernel->journal) && !kernel->abandoned && !release_records(kernel, &error))
        cw_lp_abandon(kernel->lps, "%s", error.message);
    if (kernel->seconds_bootstrap <= 0 && !kernel->resumed && cw_time_before(AFTER_FIRST_COLLECT, progress->gvt))
        kernel->seconds_bootstrap = kernel->seconds_run + cw_wall_clock() - kernel->run_began;
    check_memory(kernel, progress);
    /* Nothing may pause the run before the barrier. */
    return kernel->started && kernel->options.attend ? kernel->options.attend(kernel->options.user, progress) : 0;
}

static void run_to(cw_kernel *kernel, cw_sync sync, cw_time limit)
{
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_lp_aim(&kernel->lps[i], sync, limit);
    if (kernel->options.sync == CW_SYNC_SEQUENTIAL)
        cw_lp_run_sequentially(kernel->lps);
    else
        kernel->transport->drive(kernel->transport, kernel->lps);
}

/* Nothing before the barrier is speculative, so no straggler can ask for a state from before the start. */
static bool bootstrap(cw_kernel *kernel, cw_error *error)
{
    for (uint32_t i = 0; i < kernel->hosted; i++) {
        cw_lp *lp = &kernel->lps[i];
        for (uint32_t index = 0; index < cw_lp_object_count(lp) && !kernel->abandoned; index++) {
            cw_start_object(lp, cw_lp_object(lp, index));
            check_memory(kernel, &(cw_progress){0});
        }
    }
    run_to(kernel, CW_SYNC_CONSERVATIVE, AFTER_FIRST_COLLECT);
    kernel->transport->barrier(kernel->transport);
    kernel->started = true;
    return cw_world_agree(kernel->world, !kernel->abandoned, error) && kernel->lps->gvt.failure.ns == CW_NEVER;
}

/* What committed before an error is delivered too. */
static bool conclude(cw_kernel *kernel, cw_error *error)
{
    cw_journal *journal = &kernel->journal;
    *error = kernel->why_abandoned;
    const bool delivered = cw_world_agree(kernel->world, !journal->broken && release_records(kernel, error), error) &&
                           (!journal->spool || cw_spool_merge(journal, kernel->world, &kernel->options, error));
    if (kernel->abandoned)
        *error = kernel->why_abandoned;
    if (!cw_world_agree(kernel->world, !kernel->abandoned, error) || !delivered)
        return false;
    const cw_time failure = kernel->lps->gvt.failure;
    if (failure.ns != CW_NEVER)
        cw_failures_report(kernel, failure, error);
    return failure.ns == CW_NEVER;
}

bool cw_kernel_run(cw_kernel *kernel, int64_t stop_ns, cw_outcome *outcome, cw_error *error)
{
    if (kernel->broken)
        return cw_error_set(error, "a run that has failed cannot go on");
    if (!cw_kernel_prepare(kernel, error))
        return false;
    kernel->run_began = cw_wall_clock();
    const cw_time limit = stop_ns == CW_NEVER ? CW_END_OF_TIME : (cw_time){stop_ns < 0 ? 0 : stop_ns + 1, 0};
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_instruments_begin_run(&kernel->lps[i]);
    if (kernel->started || bootstrap(kernel, error))
        run_to(kernel, kernel->options.sync, limit);
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_instruments_end_step(&kernel->lps[i], true);
    kernel->broken = !conclude(kernel, error);
    kernel->seconds_run += cw_wall_clock() - kernel->run_began;

    const cw_gvt *gvt = &kernel->lps->gvt;
    const cw_ending ending = gvt->next.ns == CW_NEVER           ? CW_EXHAUSTED
                             : cw_time_before(gvt->next, limit) ? CW_PAUSED
                                                                : CW_REACHED_STOP;
    if (outcome)
        *outcome = (cw_outcome){ending, gvt->granted_requests, gvt->next};
    return !kernel->broken;
}
