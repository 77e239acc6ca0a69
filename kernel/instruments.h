/* Clocks, the split of time by activity, and the trace. */
#ifndef KERNEL_INSTRUMENTS_H
#define KERNEL_INSTRUMENTS_H

#include "kernel/gvt.h"

typedef struct {
    bool profiling;
    cw_activity activity;
    double entered_at;
    double step_seconds[CW_ACTIVITIES]; /* of the step under way, which counts as idle if it finds nothing to do */
    double run_began;
    uint64_t charged_work, committed_work, saves;
    double held_byte_sum;
    cw_buffer trace;
    double traced_at;
} cw_instruments;

double cw_wall_clock(void);
/* The wall clock; under emulation, the LP's projected time. */
double cw_lp_clock(cw_lp *lp);
/* A clock for what slices cost, which is modelled when a run must repeat exactly. */
double cw_cost_clock(const cw_lp *lp);

void cw_instruments_begin_run(cw_lp *lp);
void cw_instruments_switch(cw_lp *lp, cw_activity activity);
void cw_instruments_end_step(cw_lp *lp, bool busy);
/* Traces where the LP stands. */
void cw_instruments_sample(cw_lp *lp);
void cw_instruments_round(cw_lp *lp);
void cw_instruments_rollback(cw_lp *lp, cw_time time, uint64_t slices);

#endif
