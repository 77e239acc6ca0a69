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
} cw_throttle;

void cw_throttle_init(cw_lp *lp, uint64_t byte_budget);
/* After each GVT round. */
void cw_throttle_adapt(cw_lp *lp, bool gvt_moved);
/* After a burst that used all of its quota. */
void cw_throttle_pace(cw_throttle *throttle, double burst_seconds, double overhead_seconds);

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
