/* Runs the throttle of a plug-in, which names a window after each GVT round. */
#include "kernel/sync/flood.h"
#include "kernel/sync/policies.h"

typedef struct {
    int64_t window;
    cw_flood flood;
    max_align_t state[]; /* the plug-in's */
} throttle;

static void ask(cw_lp *lp, cw_progress progress)
{
    throttle *self = lp->throttle_state;
    cw_flood_after_round(lp, &self->flood);
    self->window = lp->kernel->options.throttle_plugin->window(self->state, &progress);
}

static void start(cw_lp *lp)
{
    ask(lp, (cw_progress){0});
}

static cw_optimism allows(const cw_lp *lp)
{
    const throttle *self = lp->throttle_state;
    return cw_unless_flooding(lp, &self->flood, self->window < 0 ? -1 : cw_time_after(lp->gvt.time, self->window).ns);
}

static void after_burst(cw_lp *lp, const cw_burst *burst)
{
    cw_flood_after_burst(lp, &((throttle *)lp->throttle_state)->flood, burst);
}

static void after_round(cw_lp *lp, const cw_gvt_report *total)
{
    if (lp->gvt.time.ns != CW_NEVER)
        ask(lp, (cw_progress){lp->gvt.time, total->events_committed, total->events_rolled_back});
}

const cw_throttle cw_plugin_throttle = {.state_size = sizeof(throttle),
                                        .start = start,
                                        .allows = allows,
                                        .after_burst = after_burst,
                                        .after_round = after_round};
