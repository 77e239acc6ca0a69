#include "kernel/lp/instruments.h"

#include "kernel/transport/emulated.h"

/* The modelled cost of saving, in events. Bytes that are restored, moved or filled for a new object cost the same. */
#define EVENTS_PER_SAVE 0.05
#define EVENTS_PER_SAVED_BYTE 0.001
/* Of reading the address on a message, to pass it on or to pick it out. */
#define EVENTS_PER_LOOKUP 0.25

/* The trace keeps a bounded size: samples thin out as time passes, and rollbacks stop being added. */
#define SAMPLES_PER_E_FOLD 2000
enum { MOST_TRACED_BYTES = 8 << 20 };

double cw_event_cost(const cw_kernel *kernel)
{
    return cw_kernel_emulates(kernel) ? kernel->options.emulation.event_cost : 0;
}

double cw_cost_clock(const cw_lp *lp)
{
    if (cw_event_cost(lp->kernel) <= 0)
        return cw_wall_clock();
    return cw_event_cost(lp->kernel) *
           ((double)(lp->instruments.charged_work + lp->pending.timers_dropped) +
            EVENTS_PER_SAVE * (double)lp->instruments.saves +
            EVENTS_PER_LOOKUP * (double)lp->statistics.routing_lookups +
            EVENTS_PER_SAVED_BYTE * (double)(lp->statistics.state_bytes_saved + lp->instruments.copied_bytes));
}

double cw_lp_clock(cw_lp *lp)
{
    return cw_kernel_emulates(lp->kernel) ? cw_emulated_clock(lp->kernel->transport, lp->id) : cw_wall_clock();
}

void cw_instruments_begin_run(cw_lp *lp)
{
    lp->instruments.entered_at = cw_wall_clock();
    lp->instruments.activity = CW_IN_FORWARD;
    if (!cw_kernel_emulates(lp->kernel))
        lp->instruments.run_began = lp->instruments.entered_at - lp->kernel->seconds_run;
}

void cw_instruments_switch(cw_lp *lp, cw_activity activity)
{
    cw_instruments *instruments = &lp->instruments;
    const double now = cw_wall_clock();
    /* Between the steps of an emulated LP, the process runs the others. */
    if (instruments->activity != CW_IN_IDLE || !cw_kernel_emulates(lp->kernel))
        instruments->step_seconds[instruments->activity] += now - instruments->entered_at;
    instruments->activity = activity;
    instruments->entered_at = now;
}

void cw_instruments_end_step(cw_lp *lp, bool busy)
{
    if (!lp->instruments.profiling)
        return;
    cw_instruments_switch(lp, CW_IN_IDLE);
    for (int activity = 0; activity < CW_ACTIVITIES; activity++) {
        lp->statistics.seconds_in[busy ? activity : CW_IN_IDLE] += lp->instruments.step_seconds[activity];
        lp->instruments.step_seconds[activity] = 0;
    }
}

static void trace(cw_lp *lp, cw_trace_entry entry)
{
    entry.lp = lp->id;
    entry.gvt_ns = lp->gvt.time.ns;
    if (!cw_buffer_append(&lp->instruments.trace, &entry, sizeof entry))
        cw_lp_abandon(lp, "out of memory");
}

void cw_instruments_sample(cw_lp *lp)
{
    if (!lp->kernel->options.trace || lp->gvt.time.ns == CW_NEVER)
        return;
    const double seconds = cw_lp_clock(lp) - lp->instruments.run_began;
    if (seconds - lp->instruments.traced_at < seconds / SAMPLES_PER_E_FOLD)
        return;
    lp->instruments.traced_at = seconds;
    const cw_time next = cw_lp_next_time(lp);
    const cw_time local = next.ns == CW_NEVER ? cw_time_greatest(lp->furthest, lp->gvt.time) : next;
    trace(lp, (cw_trace_entry){.kind = CW_TRACE_ROUND, .seconds = seconds, .lvt_ns = local.ns});
}

void cw_instruments_round(cw_lp *lp)
{
    lp->statistics.gvt_rounds++;
    lp->instruments.held_byte_sum += (double)lp->held_bytes;
    cw_instruments_sample(lp);
}

void cw_instruments_rollback(cw_lp *lp, cw_time time, uint64_t slices)
{
    const int bin = 63 - __builtin_clzll(slices);
    lp->statistics.rollbacks++;
    lp->statistics.rollback_lengths[bin < CW_ROLLBACK_BINS ? bin : CW_ROLLBACK_BINS - 1]++;
    if (lp->kernel->options.trace && lp->instruments.trace.size < MOST_TRACED_BYTES / lp->kernel->hosted)
        trace(lp, (cw_trace_entry){.kind = CW_TRACE_ROLLBACK,
                                   .seconds = cw_lp_clock(lp) - lp->instruments.run_began,
                                   .lvt_ns = time.ns,
                                   .slices_undone = slices});
}
