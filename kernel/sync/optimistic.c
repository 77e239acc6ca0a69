/* Time Warp, with a conservative fallback.
 *
 * Under a lookahead, the next slice is often a few GVT rounds from being safe. To speculate then is a loss: the slice
 * must be saved, and the rounds take longer. So work earns a credit of time, which waiting spends, and while any LP has
 * plenty, all run only safe slices: the busiest is hardly held up, so optimism has little to win. */
#include <math.h>

#include "kernel/lp/promise.h"
#include "kernel/sync/policies.h"

/* The credit that a second of work earns. The fallback ends with half of the most, and returns with nearly all. A run
 * begins in it, with little to spare. */
#define EARNING_IN_FALLBACK 0.33
#define EARNING_IN_SPECULATION 0.04
#define MOST_CREDIT 3e-3
#define FIRST_CREDIT (0.6 * MOST_CREDIT)
/* A longer gap between bursts means that the rank was descheduled. */
#define LONGEST_WAIT 250e-6

typedef struct {
    bool speculates, waiting;
    double surplus; /* seconds of credit beyond that with which a run begins */
    double waited_since;
} fallback;

/* Whoever asks for a window, for another throttle or for safe slices to be saved, wants to see optimism at work. */
static bool in_lock_step(const cw_lp *lp)
{
    const cw_kernel *kernel = lp->kernel;
    return kernel->lookahead && !kernel->options.window && kernel->throttle == &cw_adaptive_throttle &&
           !kernel->options.save_safe_slices && !((const fallback *)lp->protocol_state)->speculates;
}

static cw_time speculation_bound(const cw_lp *lp)
{
    return in_lock_step(lp) ? (cw_time){0} : CW_END_OF_TIME;
}

static void after_burst(cw_lp *lp, const cw_burst *burst)
{
    fallback *self = lp->protocol_state;
    const double waited = self->waiting ? fmin(burst->began - self->waited_since, LONGEST_WAIT) : 0;
    const double earned =
        (self->speculates ? EARNING_IN_SPECULATION : EARNING_IN_FALLBACK) * (burst->ended - burst->began);
    self->surplus = fmin(fmax(self->surplus - waited, -FIRST_CREDIT) + earned, MOST_CREDIT - FIRST_CREDIT);
    self->waiting = !self->speculates && burst->exhausted && lp->kernel->started;
    self->waited_since = burst->ended;
}

static void report(const cw_lp *lp, cw_gvt_report *own)
{
    own->wait_credit = FIRST_CREDIT + ((const fallback *)lp->protocol_state)->surplus;
}

static void after_round(cw_lp *lp, const cw_gvt_report *total)
{
    fallback *self = lp->protocol_state;
    self->speculates = total->wait_credit < (self->speculates ? 0.99 * MOST_CREDIT : MOST_CREDIT / 2);
}

const cw_protocol cw_optimistic_protocol = {
    .traits = {.name = "optimistic", .rolls_back = true, .sends_antimessages = true},
    .state_size = sizeof(fallback),
    .batches = true,
    .speculation_bound = speculation_bound,
    .in_lock_step = in_lock_step,
    .after_burst = after_burst,
    .report = report,
    .after_round = after_round,
    .promise = cw_make_promises};
