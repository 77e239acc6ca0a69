#include "kernel/step.h"

#include <math.h>

#include "kernel/chores.h"
#include "kernel/lp/fossil.h"
#include "kernel/lp/inbox.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/nonspeculative.h"
#include "kernel/lp/outbox.h"
#include "kernel/lp/promise.h"
#include "kernel/lp/rollback.h"
#include "kernel/lp/slice.h"
#include "kernel/lp/sweep.h"
#include "kernel/round.h"

/* A busy LP works this many times as long as a GVT round costs it before it joins the next. */
#define INTERVAL_OVER_ROUND 20
#define LONGEST_INTERVAL 1e-3
/* A burst lasts this many times what it costs to look at a network that has nothing new, within bounds. */
#define BURST_OVER_LOOK 30
#define SHORTEST_BURST 4e-6
#define LONGEST_BURST 250e-6
#define MAIL_MARGIN 1e-6

enum { SEQUENTIAL_WORK_BETWEEN_CHORES = 16384, LOCK_STEP_SLICES_BETWEEN_ROUNDS = 16384 };

void cw_lp_aim(cw_lp *lp, const cw_protocol *protocol, cw_time limit)
{
    lp->protocol = protocol;
    lp->limit = limit;
    lp->finished = lp->gvt.pausing = lp->gvt.migrates = false;
    /* A request that came too late to pause the last run stands. */
    lp->gvt.own_requests &= ~lp->gvt.granted_requests;
    lp->gvt.granted_requests = 0;
}

static bool is_due(const cw_lp *lp, cw_time time)
{
    return cw_time_before(time, lp->limit) && !cw_time_before(lp->failures.earliest, time) && !lp->kernel->abandoned;
}

/* Cancelback: history of the far future gives up its memory to nearer work. */
static void make_room(cw_lp *lp, cw_time time)
{
    if (cw_lp_is_full(lp) && lp->furthest.ns - time.ns > time.ns - lp->gvt.time.ns)
        cw_roll_back_all(lp, cw_time_after(time, 0));
}

static cw_time speculation_bound(cw_lp *lp)
{
    return lp->protocol->speculation_bound && !cw_next_never_speculates(lp) ? lp->protocol->speculation_bound(lp)
                                                                            : (cw_time){0};
}

static bool is_in_window(const cw_lp *lp, cw_optimism window, cw_time time)
{
    return time.ns <= window.last_ns &&
           (time.step <= window.steps || (time.ns == lp->gvt.time.ns && time.step - lp->gvt.time.step <= window.steps));
}

static void run_burst(cw_lp *lp, cw_burst *burst)
{
    const cw_kernel_options *options = &lp->kernel->options;
    const bool saves_all = options->save_safe_slices && lp->protocol->traits.rolls_back,
               bound_moves = lp->protocol->holds_events || cw_has_nonspeculative(lp->kernel);
    const bool halted = lp->kernel->gvt_algorithm->halts && (lp->gvt.reducing || lp->gvt.retrying);
    const uint64_t quota = halted ? 0 : (uint64_t)lp->burst_work, since_round = lp->gvt.slices_since_round;
    const uint64_t most_slices = options->gvt_period > since_round ? options->gvt_period - since_round : UINT64_MAX;
    const cw_optimism window = lp->kernel->throttle->allows(lp);
    cw_time bound = speculation_bound(lp);
    uint64_t work = 0, slices = 0;
    for (; work < quota && slices < most_slices; slices++) {
        const cw_queue_entry *first = cw_lp_first(lp);
        const cw_queue_key key = first->key;
        const cw_time time = cw_key_time(key);
        const bool safe = cw_time_before(time, lp->gvt.safe);
        if (!is_due(lp, time) ||
            !(safe || (cw_time_before(time, bound) && is_in_window(lp, window, time) && !cw_lp_is_full(lp)))) {
            burst->exhausted = true;
            burst->throttled = is_due(lp, time) && cw_time_before(time, bound) && !is_in_window(lp, window, time);
            if (is_due(lp, time))
                make_room(lp, time);
            break;
        }
        work += cw_run_slice(lp, first, !safe || saves_all);
        if (saves_all && safe && cw_lp_is_full(lp))
            cw_commit_newest(lp, key);
        if (bound_moves)
            bound = speculation_bound(lp);
    }
    lp->gvt.slices_since_round += slices;
    lp->work_done += work;
    burst->slices = slices;
    burst->work = work;
}

static bool wants_round(cw_lp *lp, const cw_burst *burst)
{
    const cw_protocol *protocol = lp->protocol;
    if ((burst->exhausted && !(protocol->awaits_promises && protocol->awaits_promises(lp))) || lp->gvt.retrying ||
        lp->gvt.pausing)
        return true;
    const uint32_t asked = protocol->traits.rolls_back ? lp->kernel->options.gvt_period : 0;
    const double waited = burst->ended - lp->gvt.began_at;
    if (asked)
        return lp->gvt.slices_since_round >= asked;
    /* However long the lookahead, records, pauses and the memory limit need a round now and then. */
    if (protocol->in_lock_step && protocol->in_lock_step(lp))
        return lp->gvt.slices_since_round >= LOCK_STEP_SLICES_BETWEEN_ROUNDS || waited >= LONGEST_INTERVAL;
    return waited >= fmin(INTERVAL_OVER_ROUND * lp->round_seconds, LONGEST_INTERVAL) ||
           lp->held_bytes > lp->byte_budget / 4;
}

/* One slow call, as when the rank was descheduled, must not stretch the mean for long. */
static void blend_cost(double *mean, double seconds)
{
    *mean += (fmin(seconds, LONGEST_BURST / 4) - *mean) / 16;
}

static double burst_seconds(const cw_lp *lp)
{
    return fmin(fmax(BURST_OVER_LOOK * lp->look_seconds, SHORTEST_BURST), LONGEST_BURST);
}

/* After a burst that used all of its quota. */
static void pace(cw_lp *lp, const cw_burst *burst)
{
    lp->burst_work = fmax(1, lp->burst_work * (burst->ended - burst->began < burst_seconds(lp) ? 1.1 : 0.9));
}

static void begin_round(cw_lp *lp, bool paced)
{
    lp->gvt.began_at = paced ? cw_lp_clock(lp) : 0;
    cw_begin_round(lp);
    if (paced)
        blend_cost(&lp->round_seconds, cw_lp_clock(lp) - lp->gvt.began_at);
}

/* A message is held until this LP is about the margin from its time. It may then come a little late, which
 * costs less than the packets saved. */
static void send_mail(cw_lp *lp, const cw_burst *burst, cw_time from)
{
    const cw_time next = cw_lp_next_time(lp);
    if (burst->slices && next.ns != CW_NEVER && next.ns >= from.ns)
        lp->burst_advance += ((double)(next.ns - from.ns) - lp->burst_advance) / 16;
    if (lp->protocol->promise)
        lp->protocol->promise(lp, burst);
    const bool holds = lp->protocol->batches && is_due(lp, next);
    const double margin = fmax((double)lp->kernel->lookahead, lp->burst_advance * MAIL_MARGIN / burst_seconds(lp) + 1);
    cw_mail_flush(lp, holds ? cw_time_after(next, cw_whole_ns(margin)) : CW_END_OF_TIME);
}

static void pay_owed_work(cw_lp *lp)
{
    cw_lp_charge(lp, lp->instruments.owed_work);
    lp->instruments.owed_work = 0;
}

cw_step_result cw_lp_step(cw_lp *lp)
{
    const cw_kernel *kernel = lp->kernel;
    const bool paced = kernel->lp_count > 1;
    pay_owed_work(lp);
    cw_lp_enter(lp, CW_IN_COMMUNICATION);
    const double step_began = paced ? cw_lp_clock(lp) : 0;
    const bool received = cw_mail_receive(lp);
    cw_lp_enter(lp, CW_IN_GVT);
    const bool reduced = cw_poll_round(lp);
    if (lp->finished)
        return CW_STEP_FINISHED;

    cw_lp_enter(lp, CW_IN_FORWARD);
    cw_heed_promises(lp);
    const cw_time from = cw_lp_next_time(lp);
    cw_burst burst = {.began = paced ? cw_lp_clock(lp) : 0};
    if (!received && !reduced)
        blend_cost(&lp->look_seconds, burst.began - step_began);
    run_burst(lp, &burst);
    burst.ended = paced && burst.work ? cw_lp_clock(lp) : burst.began;
    if (kernel->throttle->after_burst)
        kernel->throttle->after_burst(lp, &burst);
    if (kernel->balancer)
        kernel->balancer->after_burst(lp, &burst);
    if (kernel->protocol->after_burst)
        kernel->protocol->after_burst(lp, &burst);

    cw_lp_enter(lp, CW_IN_COMMUNICATION);
    send_mail(lp, &burst, from);
    if (paced && burst.work >= (uint64_t)lp->burst_work)
        pace(lp, &burst);
    cw_lp_enter(lp, CW_IN_GVT);
    const bool begins = !lp->gvt.reducing && wants_round(lp, &burst);
    if (begins)
        begin_round(lp, paced);
    const bool busy = received || reduced || burst.work || begins;
    cw_instruments_end_step(lp, busy);
    return busy ? CW_STEP_BUSY : CW_STEP_IDLE;
}

static void do_sequential_chores(cw_lp *lp, cw_time time)
{
    lp->gvt.time = lp->gvt.settled = time;
    cw_sweep_obsolete(lp);
    cw_instruments_sample(lp);
    const cw_progress progress = {time, lp->statistics.events_committed, 0};
    lp->gvt.granted_requests = cw_kernel_attend(lp->kernel, &progress);
    if (lp->gvt.granted_requests)
        lp->limit = time;
}

void cw_lp_run_alone(cw_lp *lp)
{
    pay_owed_work(lp);
    cw_lp_enter(lp, CW_IN_FORWARD);
    cw_time previous = lp->gvt.time;
    for (uint64_t work = SEQUENTIAL_WORK_BETWEEN_CHORES;;) {
        const cw_queue_entry *first = cw_lp_first(lp);
        const cw_time time = cw_key_time(first->key);
        if (work >= SEQUENTIAL_WORK_BETWEEN_CHORES && !cw_time_equal(time, previous) && is_due(lp, time)) {
            do_sequential_chores(lp, time);
            work = 0;
            continue; /* the chores may have changed the queue */
        }
        if (!is_due(lp, time))
            break;
        work += cw_run_slice(lp, first, false);
        previous = time;
    }
    lp->gvt.next = cw_lp_next_time(lp);
    lp->gvt.failure = lp->failures.earliest;
    lp->gvt.time = lp->kernel->abandoned ? previous : cw_time_least(lp->gvt.next, lp->gvt.failure);
}
