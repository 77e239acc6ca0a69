/* Bounded optimism: how far an LP may run ahead of GVT, and how long it runs between looks at the network. */
#ifndef KERNEL_THROTTLE_H
#define KERNEL_THROTTLE_H

#include "kernel/gvt.h"

typedef struct {
    int64_t width, least;
    int64_t wanted; /* by the last slice that it held back; 0 if none */
} cw_window_axis;

typedef struct {
    cw_window_axis ns, steps;
    bool probing;                  /* the window doubles until rollbacks first bite */
    cw_time furthest;              /* that has run speculatively */
    uint64_t slices, done, undone; /* since the window last shrank; the last two in units of work */
    uint64_t done_at_round, undone_at_round;
    uint64_t byte_budget;
    double burst_work, overhead_seconds;
    bool patient, waiting;
    double wait_credit, waited_since; /* seconds */
} cw_throttle;

void cw_throttle_init(cw_lp *lp, uint64_t byte_budget);
/* After each GVT round. */
void cw_throttle_adapt(cw_lp *lp, bool gvt_moved, double best_wait_credit);
/* After a burst that used all of its quota. */
void cw_throttle_pace(cw_throttle *throttle, double burst_seconds, double overhead_seconds);

/* Under a lookahead, the next slice is often a few GVT rounds from being safe. To speculate then is a loss: the slice
 * must be saved, and the rounds take longer. So work earns a credit of time, which waiting spends, and while any LP has
 * plenty, all are patient and run only safe slices: the busiest is hardly held up, so optimism has little to win. */
void cw_throttle_count_burst(cw_throttle *throttle, double began, double ended, bool exhausted);

static inline bool cw_window_holds(cw_window_axis *axis, int64_t lead)
{
    if (lead > axis->width)
        axis->wanted = lead;
    return lead <= axis->width;
}

/* Rollbacks that feed each other can flood the network faster than it drains, and then no GVT round ever ends to shrink
 * the window. So an LP that has undone most of its work since the last round waits for the next. */
static inline bool cw_is_in_storm(const cw_throttle *throttle)
{
    enum { STORM_WORK = 64 };
    return throttle->undone - throttle->undone_at_round > STORM_WORK + (throttle->done - throttle->done_at_round) / 2;
}

#endif
