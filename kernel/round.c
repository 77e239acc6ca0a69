#include "kernel/round.h"

#include "kernel/chores.h"
#include "kernel/lp/fossil.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/outbox.h"
#include "kernel/lp/rollback.h"
#include "kernel/lp/sweep.h"

void cw_begin_round(cw_lp *lp)
{
    const cw_kernel *kernel = lp->kernel;
    cw_gvt_report report = {
        .next = cw_lp_next_time(lp),
        .sent = cw_mail_earliest(lp),
        .prompt = cw_lp_earliest_prompt(lp),
        .failure = lp->failures.earliest,
        .limit = lp->limit,
        .events_committed = lp->statistics.events_committed,
        .events_rolled_back = lp->statistics.events_rolled_back,
        .requests = lp->gvt.own_requests,
    };
    report.abandoned = kernel->abandoned;
    report.records_ripe = cw_world_size(kernel->world) > 1 && cw_records_are_ripe(kernel);
    if (kernel->protocol->report)
        kernel->protocol->report(lp, &report);
    if (kernel->throttle->report)
        kernel->throttle->report(lp, &report);
    if (kernel->balancer)
        kernel->balancer->report(lp, &report);
    lp->gvt.reducing = true;
    lp->gvt.slices_since_round = 0;
    kernel->gvt_algorithm->begin(lp, report);
}

/* Slices before `safe` may have run without saving, so no LP can be asked to return further. But a long lookahead puts
 * that far beyond all that has run, so each LP stops where it is, and the next round takes the latest such place. */
static void begin_pause(cw_lp *lp)
{
    const cw_time ran = cw_time_greatest(lp->furthest, (cw_time){lp->reached_ns, 0});
    const cw_time here = cw_time_after(cw_time_greatest(ran, lp->gvt.time), 1);
    lp->gvt.pausing = true;
    lp->limit = cw_time_least(lp->limit, cw_time_least(lp->gvt.safe, here));
    cw_roll_back_all(lp, lp->limit);
}

static void advance(cw_lp *lp, const cw_gvt_report *total)
{
    cw_gvt *gvt = &lp->gvt;
    cw_kernel *kernel = lp->kernel;
    gvt->settled = gvt->past[CW_ROUNDS_TO_SETTLE - 1];
    memmove(gvt->past + 1, gvt->past, sizeof gvt->past - sizeof *gvt->past);
    gvt->past[0] = gvt->time;
    const int64_t lookahead = kernel->started ? kernel->lookahead : 0;
    gvt->next = total->next;
    gvt->horizon = total->sent;
    gvt->time = cw_time_greatest(gvt->time, cw_time_least(total->next, total->sent));
    const cw_time earliest_effect =
        cw_time_least(cw_time_after(total->next, lookahead), cw_time_after(total->prompt, 0));
    const cw_time safe = cw_time_least(earliest_effect, total->sent);
    gvt->safe = cw_time_greatest(gvt->safe, safe);
    kernel->safe = cw_time_greatest(kernel->safe, safe);
    if (cw_time_before(total->failure, gvt->time))
        gvt->time = gvt->failure = total->failure;
    cw_instruments_round(lp);
    cw_collect_fossils(lp);
    cw_sweep_obsolete(lp);
    if (kernel->throttle->after_round)
        kernel->throttle->after_round(lp, total);
    if (kernel->protocol->after_round)
        kernel->protocol->after_round(lp, total);
    if (total->records_ripe)
        cw_release_in_run(kernel);
    if (lp->id == kernel->first_lp) {
        const cw_progress progress = {gvt->time, total->events_committed, total->events_rolled_back};
        gvt->own_requests |= cw_kernel_attend(kernel, &progress);
    }
}

static bool wants_pause(cw_lp *lp, const cw_gvt_report *total)
{
    const cw_kernel *kernel = lp->kernel;
    lp->gvt.granted_requests = total->requests;
    lp->gvt.migrates =
        !total->requests && kernel->started && kernel->balancer && kernel->balancer->wants_migration(lp, total);
    return total->requests || lp->gvt.migrates;
}

bool cw_poll_round(cw_lp *lp)
{
    cw_gvt *gvt = &lp->gvt;
    cw_gvt_report total;
    const cw_round_status status = gvt->reducing ? lp->kernel->gvt_algorithm->poll(lp, &total) : CW_ROUND_UNDER_WAY;
    if (status == CW_ROUND_UNDER_WAY)
        return false;
    gvt->reducing = false;
    gvt->retrying = status == CW_ROUND_INCONCLUSIVE;
    lp->finished = total.abandoned;
    lp->statistics.gvt_retries += gvt->retrying;
    if (gvt->retrying || lp->finished)
        return true;
    lp->limit = total.limit;
    advance(lp, &total);
    /* Every LP holds the same totals, so all decide alike. */
    const bool drained = total.sent.ns == CW_NEVER;
    if (gvt->failure.ns != CW_NEVER || (drained && !cw_time_before(total.next, lp->limit)))
        lp->finished = true;
    else if (!gvt->pausing && wants_pause(lp, &total))
        begin_pause(lp);
    return true;
}
