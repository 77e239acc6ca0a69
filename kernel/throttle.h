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
/* Whether a slice that is not yet safe may run. A safe one always may, so the LP at GVT never stalls. */
bool cw_throttle_admits(cw_lp *lp, cw_time time);
/* After each GVT round. */
void cw_throttle_adapt(cw_lp *lp, bool gvt_moved);
/* After a burst that used all of its quota. */
void cw_throttle_pace(cw_throttle *throttle, double burst_seconds, double overhead_seconds);

#endif
