/* A run: from one cut, at which everything is committed and nothing is in flight, to the next. */
#include "kernel/chores.h"
#include "kernel/commit/failure.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/placement.h"
#include "kernel/lp/slice.h"
#include "kernel/migration.h"
#include "kernel/step.h"
#include "kernel/sync/policies.h"

static cw_step_result step(void *user, uint32_t lp)
{
    const cw_kernel *kernel = user;
    return cw_lp_step(&kernel->lps[lp - kernel->first_lp]);
}

static cw_step_result run_alone(void *user, uint32_t lp)
{
    cw_lp_run_alone(&((cw_kernel *)user)->lps[lp]);
    return CW_STEP_FINISHED;
}

static double cost_clock(const void *user, uint32_t lp)
{
    const cw_kernel *kernel = user;
    return cw_cost_clock(&kernel->lps[lp - kernel->first_lp]);
}

static void run_to(cw_kernel *kernel, const cw_protocol *protocol, cw_time limit)
{
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_lp_aim(&kernel->lps[i], protocol, limit);
    const bool single = kernel->protocol->traits.single;
    /* An emulated LP's clock runs only while the network drives it. */
    if (single && !cw_kernel_emulates(kernel))
        cw_lp_run_alone(kernel->lps);
    else
        kernel->transport->drive(kernel->transport, &(cw_stepper){kernel, single ? run_alone : step, cost_clock});
}

/* Nothing before the barrier is speculative, so no straggler can ask for a state from before the start. */
static bool bootstrap(cw_kernel *kernel, cw_error *error)
{
    for (uint32_t i = 0; i < kernel->hosted; i++) {
        cw_lp *lp = &kernel->lps[i];
        for (uint32_t index = 0; index < cw_lp_object_count(lp) && !kernel->abandoned; index++) {
            if (!cw_pending_enrol(&lp->pending, cw_lp_object(lp, index)->id))
                cw_lp_abandon(lp, "out of memory");
            cw_start_object(lp, cw_lp_object(lp, index));
            cw_check_memory(kernel, &(cw_progress){0});
        }
    }
    run_to(kernel, &cw_conservative_protocol, CW_AFTER_FIRST_COLLECT);
    kernel->transport->barrier(kernel->transport);
    cw_kernel_settle(kernel);
    return cw_world_agree(kernel->world, !kernel->abandoned, error) && kernel->lps->gvt.failure.ns == CW_NEVER;
}

static void run_and_balance(cw_kernel *kernel, cw_time limit)
{
    const cw_gvt *gvt = &kernel->lps->gvt;
    do
        run_to(kernel, kernel->protocol, limit);
    while (gvt->migrates && gvt->failure.ns == CW_NEVER && cw_time_before(gvt->next, limit) && cw_migrate(kernel));
}

/* What committed before an error is delivered too. */
static bool conclude(cw_kernel *kernel, cw_error *error)
{
    *error = kernel->why_abandoned;
    const bool delivered = !kernel->journal.broken && cw_release_records(kernel, error);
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
    if (kernel->protocol->traits.needs_lookahead && !kernel->lookahead)
        return cw_error_set(error, "null messages need a lookahead, or no LP could promise another anything beyond its "
                                   "own time; promise one, or choose another protocol");
    if (!cw_kernel_prepare(kernel, error))
        return false;
    kernel->run_began = cw_wall_clock();
    const cw_time limit = stop_ns == CW_NEVER ? CW_END_OF_TIME : (cw_time){stop_ns < 0 ? 0 : stop_ns + 1, 0};
    for (uint32_t i = 0; i < kernel->hosted; i++)
        cw_instruments_begin_run(&kernel->lps[i]);
    if (kernel->started || bootstrap(kernel, error))
        run_and_balance(kernel, limit);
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
