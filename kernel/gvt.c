#include "kernel/gvt.h"

#include <math.h>

#include "kernel/fossil.h"
#include "kernel/kernel_state.h"
#include "kernel/rollback.h"

void cw_gvt_combine(cw_gvt_report *total, const cw_gvt_report *report)
{
    total->next = cw_time_least(total->next, report->next);
    total->sent = cw_time_least(total->sent, report->sent);
    total->sent_last = cw_time_least(total->sent_last, report->sent_last);
    total->failure = cw_time_least(total->failure, report->failure);
    total->limit = cw_time_greatest(total->limit, report->limit);
    total->last_in_flight += report->last_in_flight;
    total->old_in_flight += report->old_in_flight;
    total->events_committed += report->events_committed;
    total->events_rolled_back += report->events_rolled_back;
    total->wait_credit = fmax(total->wait_credit, report->wait_credit);
    total->requests |= report->requests;
    total->abandoned |= report->abandoned;
}

void cw_gvt_begin(cw_lp *lp)
{
    cw_gvt *gvt = &lp->gvt;
    if (gvt->reducing)
        return;
    if (!gvt->retrying) {
        gvt->colour = (uint8_t)((gvt->colour + 1) % CW_COLOURS);
        gvt->earliest_sent_last = gvt->earliest_sent;
        gvt->earliest_sent = CW_END_OF_TIME;
    }
    const cw_gvt_report report = {
        .next = cw_lp_next_time(lp),
        .sent = cw_time_least(gvt->earliest_sent, lp->mail.earliest_held),
        .sent_last = gvt->earliest_sent_last,
        .failure = lp->failures.earliest,
        .limit = lp->limit,
        .last_in_flight = gvt->balance[(gvt->colour + CW_COLOURS - 1) % CW_COLOURS],
        .old_in_flight = gvt->balance[(gvt->colour + CW_COLOURS - 2) % CW_COLOURS],
        .events_committed = lp->statistics.events_committed,
        .events_rolled_back = lp->statistics.events_rolled_back,
        .wait_credit = lp->throttle.wait_credit,
        .requests = gvt->own_requests,
        .abandoned = lp->kernel->abandoned,
    };
    gvt->reducing = true;
    gvt->slices_since_round = 0;
    cw_transport *transport = lp->kernel->transport;
    transport->begin_reduction(transport, lp->id, &report);
}

/* Slices before `safe` may have run without saving, so no LP can be asked to return further. But a long lookahead puts
 * that far beyond all that has run, so each LP stops where it is, and the next round takes the latest such place. */
static void begin_pause(cw_lp *lp, uint32_t requests)
{
    const cw_time ran = cw_time_greatest(lp->throttle.furthest, (cw_time){lp->reached_ns, 0});
    const cw_time here = cw_time_after(cw_time_greatest(ran, lp->gvt.time), 1);
    lp->gvt.granted_requests = requests;
    lp->limit = cw_time_least(lp->limit, cw_time_least(lp->gvt.safe, here));
    cw_roll_back_all(lp, lp->limit);
}

static void advance(cw_lp *lp, const cw_gvt_report *total)
{
    cw_gvt *gvt = &lp->gvt;
    cw_kernel *kernel = lp->kernel;
    gvt->settled = gvt->previous;
    gvt->previous = gvt->time;
    const int64_t lookahead = kernel->started ? kernel->lookahead : 0;
    gvt->next = total->next;
    gvt->horizon = total->sent;
    gvt->time = cw_time_greatest(gvt->time, cw_time_least(total->next, total->sent));
    gvt->safe = cw_time_greatest(gvt->safe, cw_time_least(cw_time_after(total->next, lookahead), total->sent));
    kernel->safe = cw_time_greatest(kernel->safe, gvt->safe);
    if (cw_time_before(total->failure, gvt->time))
        gvt->time = gvt->failure = total->failure;
    cw_instruments_round(lp);
    cw_collect_fossils(lp);
    cw_pending_sweep(lp);
    cw_throttle_adapt(lp, cw_time_before(gvt->previous, gvt->time), total->wait_credit);
    if (lp->id == kernel->first_lp) {
        const cw_progress progress = {gvt->time, total->events_committed, total->events_rolled_back};
        gvt->own_requests |= cw_kernel_attend(kernel, &progress);
    }
}

bool cw_gvt_poll(cw_lp *lp)
{
    cw_gvt *gvt = &lp->gvt;
    cw_transport *transport = lp->kernel->transport;
    cw_gvt_report total;
    if (!gvt->reducing || !transport->reduced(transport, lp->id, &total))
        return false;
    gvt->reducing = false;
    gvt->retrying = total.old_in_flight != 0;
    lp->finished = total.abandoned;
    lp->statistics.gvt_retries += gvt->retrying;
    if (gvt->retrying || lp->finished)
        return true;
    if (total.last_in_flight)
        total.sent = cw_time_least(total.sent, total.sent_last);
    lp->limit = total.limit;
    advance(lp, &total);
    /* Every LP holds the same totals, so all decide alike. */
    const bool drained = total.sent.ns == CW_NEVER;
    if (gvt->failure.ns != CW_NEVER || (drained && !cw_time_before(total.next, lp->limit)))
        lp->finished = true;
    else if (total.requests && !gvt->granted_requests)
        begin_pause(lp, total.requests);
    return true;
}
