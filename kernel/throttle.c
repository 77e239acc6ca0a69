#include "kernel/throttle.h"

#include <math.h>

#include "kernel/kernel_state.h"

/* Shares of work undone: above the first the window shrinks, and below the second it may grow. */
#define WASTEFUL 0.04
#define THRIFTY 0.01
#define SHRINK 0.7
#define GROWTH 1.05

/* A burst lasts this many times what sending its mail and its GVT report costs, within bounds. */
#define BURST_OVER_OVERHEAD 25
#define SHORTEST_BURST 30e-6
#define LONGEST_BURST 250e-6

/* The credit that a second of work earns. Patience begins with the most, and ends with half of it. */
#define PATIENT_EARNING 0.33
#define HASTY_EARNING 0.04
#define MOST_CREDIT 3e-3

enum { LEAST_SAMPLE = 16, LONGEST_SAMPLE = 8192, LEAST_STEPS = 4, FIRST_BURST_WORK = 32, LONE_BURST_WORK = 4096 };

void cw_throttle_init(cw_lp *lp, uint64_t byte_budget)
{
    const int64_t fixed = lp->kernel->options.window;
    lp->throttle = (cw_throttle){
        .ns = {.width = fixed},
        .steps = {.width = fixed ? INT64_MAX : LEAST_STEPS, .least = LEAST_STEPS},
        .probing = true,
        .byte_budget = byte_budget,
        .burst_work = lp->kernel->lp_count == 1 ? LONE_BURST_WORK : FIRST_BURST_WORK,
    };
}

static void shrink(cw_window_axis *axis, int64_t used)
{
    const int64_t width = (int64_t)(SHRINK * (double)(used < axis->width ? used : axis->width));
    axis->width = width > axis->least ? width : axis->least;
}

static void grow(cw_window_axis *axis, double factor)
{
    /* A window that admits nothing has no scale of its own, so it takes a share of the gap to the next event. */
    const double width = fmax((double)axis->width * factor + 1, (double)axis->wanted * (factor - 1));
    if (axis->wanted)
        axis->width = width < 0x1p62 ? (int64_t)width : INT64_C(1) << 62;
    axis->wanted = 0;
}

static void adapt_window(cw_lp *lp, bool gvt_moved)
{
    cw_throttle *throttle = &lp->throttle;
    if (throttle->slices >= LEAST_SAMPLE && (double)throttle->undone > WASTEFUL * (double)throttle->done) {
        const int64_t used = throttle->furthest.ns - lp->gvt.time.ns;
        shrink(&throttle->ns, used > throttle->ns.width / 2 ? used : throttle->ns.width / 2);
        shrink(&throttle->steps, throttle->steps.width);
        throttle->probing = false;
        throttle->slices = throttle->done = throttle->undone = 0;
    } else if (gvt_moved && (double)throttle->undone <= THRIFTY * (double)throttle->done) {
        grow(&throttle->ns, throttle->probing ? 2 : GROWTH);
        grow(&throttle->steps, throttle->probing ? 2 : GROWTH);
    }
    if (throttle->slices > LONGEST_SAMPLE) {
        throttle->slices /= 2;
        throttle->done /= 2;
        throttle->undone /= 2;
    }
}

void cw_throttle_adapt(cw_lp *lp, bool gvt_moved, double best_wait_credit)
{
    const cw_kernel_options *options = &lp->kernel->options;
    if (!options->window)
        adapt_window(lp, gvt_moved);
    /* Whoever asks for a window, or for safe slices to be saved, wants to see optimism at work. */
    lp->throttle.patient = lp->kernel->lookahead && lp->sync == CW_SYNC_OPTIMISTIC && !options->window &&
                           !options->save_safe_slices &&
                           best_wait_credit >= (lp->throttle.patient ? MOST_CREDIT / 2 : MOST_CREDIT);
    lp->throttle.done_at_round = lp->throttle.done;
    lp->throttle.undone_at_round = lp->throttle.undone;
}

void cw_throttle_pace(cw_throttle *throttle, double burst_seconds, double overhead_seconds)
{
    /* One slow look, as when the rank was descheduled, must not stretch the bursts for long. */
    throttle->overhead_seconds += (fmin(overhead_seconds, LONGEST_BURST / 4) - throttle->overhead_seconds) / 16;
    const double target = fmin(fmax(BURST_OVER_OVERHEAD * throttle->overhead_seconds, SHORTEST_BURST), LONGEST_BURST);
    throttle->burst_work = fmax(1, throttle->burst_work * (burst_seconds < target ? 1.1 : 0.9));
}

void cw_throttle_count_burst(cw_throttle *throttle, double began, double ended, bool exhausted)
{
    /* A longer gap means that the rank was descheduled. */
    const double waited = throttle->waiting ? fmin(began - throttle->waited_since, LONGEST_BURST) : 0;
    const double earned = (throttle->patient ? PATIENT_EARNING : HASTY_EARNING) * (ended - began);
    throttle->wait_credit = fmin(fmax(throttle->wait_credit - waited, 0) + earned, MOST_CREDIT);
    throttle->waiting = throttle->patient && exhausted;
    throttle->waited_since = ended;
}
