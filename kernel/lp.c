#include "kernel/lp.h"

#include <stdarg.h>
#include <stdio.h>

#include "kernel/fossil.h"
#include "kernel/kernel_state.h"
#include "kernel/rollback.h"
#include "kernel/slice.h"

enum { SEQUENTIAL_WORK_BETWEEN_CHORES = 16384, CONSERVATIVE_SLICES_BETWEEN_ROUNDS = 16384 };

bool cw_lp_prepare(cw_lp *lp)
{
    const cw_kernel *kernel = lp->kernel;
    lp->context.lp = lp;
    lp->uncommitted.next_run = lp->uncommitted.previous_run = &lp->uncommitted;
    lp->failures.earliest = lp->gvt.failure = lp->gvt.earliest_sent = CW_END_OF_TIME;
    lp->instruments.profiling = kernel->options.profile;
    lp->statistics.objects = cw_lp_object_count(lp);
    return cw_pending_init(lp) && cw_mail_init(&lp->mail, kernel->lp_count);
}

void cw_lp_release(cw_lp *lp)
{
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++)
        cw_buffer_release(&cw_lp_object(lp, i)->extent);
    cw_buffer_release(&lp->objects);
    cw_buffer_release(&lp->bag);
    cw_buffer_release(&lp->records);
    cw_buffer_release(&lp->instruments.trace);
    cw_recycler_release(&lp->recycler);
    cw_pending_release(&lp->pending);
    cw_failures_release(&lp->failures);
    cw_mail_release(&lp->mail, lp->kernel->lp_count);
}

void cw_lp_abandon(cw_lp *lp, const char *format, ...)
{
    cw_kernel *kernel = lp->kernel;
    if (kernel->abandoned)
        return;
    kernel->abandoned = true;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(kernel->why_abandoned.message, sizeof kernel->why_abandoned.message, format, arguments);
    va_end(arguments);
}

void cw_lp_aim(cw_lp *lp, cw_sync sync, cw_time limit)
{
    lp->sync = sync;
    lp->limit = limit;
    lp->finished = false;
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
    if (lp->held_bytes >= lp->throttle.byte_budget && lp->throttle.furthest.ns - time.ns > time.ns - lp->gvt.time.ns)
        cw_roll_back_all(lp, cw_time_after(time, 0));
}

/* Whether a slice that is not yet safe may run. A safe one always may, so the LP at GVT never stalls. */
static bool may_speculate(cw_lp *lp, cw_time time)
{
    cw_throttle *throttle = &lp->throttle;
    const cw_time gvt = lp->gvt.time;
    if (lp->sync != CW_SYNC_OPTIMISTIC &&
        (lp->sync != CW_SYNC_HORIZON || cw_time_before(cw_time_least(lp->gvt.horizon, lp->mail.earliest_held), time)))
        return false;
    return !throttle->patient && lp->held_bytes < throttle->byte_budget && !cw_is_in_storm(throttle) &&
           cw_window_holds(&throttle->ns, time.ns - gvt.ns) &&
           cw_window_holds(&throttle->steps, (int64_t)time.step - (time.ns == gvt.ns ? gvt.step : 0));
}

/* Returns the work done. `*exhausted` says that nothing more may run for now. */
static uint64_t run_burst(cw_lp *lp, bool *exhausted)
{
    const cw_kernel_options *options = &lp->kernel->options;
    const bool saves_all = options->save_safe_slices && lp->sync != CW_SYNC_CONSERVATIVE;
    const uint64_t quota = (uint64_t)lp->throttle.burst_work, since_round = lp->gvt.slices_since_round;
    const uint64_t most_slices = options->gvt_period > since_round ? options->gvt_period - since_round : UINT64_MAX;
    uint64_t work = 0, slices = 0;
    for (; work < quota && slices < most_slices; slices++) {
        const cw_booking *first = cw_lp_first(lp);
        const cw_time time = cw_turn_time(first->turn);
        const bool safe = cw_time_before(time, lp->gvt.safe);
        if (!is_due(lp, time) || !(safe || may_speculate(lp, time))) {
            *exhausted = true;
            if (is_due(lp, time))
                make_room(lp, time);
            break;
        }
        work += cw_run_slice(lp, first, !safe || saves_all);
        if (saves_all && safe && lp->held_bytes >= lp->throttle.byte_budget)
            cw_commit_newest(lp, time);
    }
    lp->gvt.slices_since_round += slices;
    lp->throttle.slices += slices;
    lp->throttle.done += work;
    return work;
}

static bool wants_round(const cw_lp *lp, bool exhausted)
{
    if (exhausted || lp->gvt.retrying)
        return true;
    /* However long the lookahead, records, pauses and the memory limit need a round now and then. */
    const bool lock_step =
        lp->sync == CW_SYNC_CONSERVATIVE || (lp->throttle.patient && !lp->kernel->options.gvt_period);
    const uint32_t period = lock_step ? CONSERVATIVE_SLICES_BETWEEN_ROUNDS : lp->kernel->options.gvt_period;
    return lp->gvt.slices_since_round >= period;
}

bool cw_lp_step(cw_lp *lp)
{
    const bool paced = lp->kernel->lp_count > 1;
    cw_lp_enter(lp, CW_IN_COMMUNICATION);
    const bool received = cw_mail_receive(lp);
    cw_lp_enter(lp, CW_IN_GVT);
    const bool reduced = cw_gvt_poll(lp);
    if (lp->finished)
        return true;

    cw_lp_enter(lp, CW_IN_FORWARD);
    const double burst_began = paced ? cw_lp_clock(lp) : 0;
    bool exhausted = false;
    const uint64_t work = run_burst(lp, &exhausted);
    const double burst_ended = paced && work ? cw_lp_clock(lp) : burst_began;
    cw_throttle_count_burst(&lp->throttle, burst_began, burst_ended, exhausted);

    cw_lp_enter(lp, CW_IN_COMMUNICATION);
    cw_mail_flush(lp);
    cw_lp_enter(lp, CW_IN_GVT);
    const bool was_reducing = lp->gvt.reducing;
    if (wants_round(lp, exhausted))
        cw_gvt_begin(lp);
    if (paced && work >= (uint64_t)lp->throttle.burst_work)
        cw_throttle_pace(&lp->throttle, burst_ended - burst_began, cw_lp_clock(lp) - burst_ended);
    const bool busy = received || reduced || work || lp->gvt.reducing != was_reducing;
    cw_instruments_end_step(lp, busy);
    return busy;
}

static void do_sequential_chores(cw_lp *lp, cw_time time)
{
    lp->gvt.time = time;
    cw_instruments_sample(lp);
    const cw_progress progress = {time, lp->statistics.events_committed, 0};
    lp->gvt.granted_requests = cw_kernel_attend(lp->kernel, &progress);
    if (lp->gvt.granted_requests)
        lp->limit = time;
}

void cw_lp_run_sequentially(cw_lp *lp)
{
    cw_lp_enter(lp, CW_IN_FORWARD);
    cw_time previous = lp->gvt.time;
    for (uint64_t work = SEQUENTIAL_WORK_BETWEEN_CHORES;;) {
        const cw_booking *first = cw_lp_first(lp);
        const cw_time time = cw_turn_time(first->turn);
        if (work >= SEQUENTIAL_WORK_BETWEEN_CHORES && !cw_time_equal(time, previous) && is_due(lp, time)) {
            do_sequential_chores(lp, time);
            work = 0;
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
