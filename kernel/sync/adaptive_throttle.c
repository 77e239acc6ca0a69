/* Bounded optimism: a window ahead of GVT, the same on every LP.
 *
 * News of GVT is a round or two old, so a window narrower than what GVT advances in that time would stall even the
 * slowest LP, and the run would go in lock step. The window is therefore a multiple of that advance, as a transport
 * protocol's is of the bandwidth-delay product. An LP that is ahead has nothing better to do than to speculate, but
 * its antimessages cost the others time too. So the multiple grows only while the LPs lose much more time to waiting
 * than to rollback, and otherwise shrinks. */
#include <math.h>

#include "kernel/lp/lp.h"
#include "kernel/sync/policies.h"

/* The window, in rounds' worth of advance. */
#define LEAST_ROUNDS 3
#define MOST_ROUNDS 256
/* Time spent on work that is undone, over time spent held back, at which the window stays as it is. */
#define WASTE_PER_WAIT 0.3
#define ADJUSTMENT 1.02
/* Under this share the window grows quickly, as a run begins. */
#define NEGLIGIBLE_WASTE 0.1
#define QUICK_GROWTH 1.5
/* A longer gap between bursts means that the rank was descheduled. */
#define LONGEST_WAIT 250e-6

enum { ROUNDS_AVERAGED = 16, LEAST_STEPS = 4, STORM_WORK = 64, STORM_ROUNDS = 16 };
enum { ROUNDS_WATCHED = 32, FUTILE_RATIO = 16, SHORTEST_HOLD = 4, LONGEST_HOLD = 1024 };

/* A stretch of rounds, of which the first `hold` allow no speculation. */
typedef struct {
    uint32_t rounds, hold;
    uint64_t undone_before, committed_before;
} watch;

typedef struct {
    int64_t ns, steps;               /* the window */
    double ns_advance, step_advance; /* of GVT in a round */
    double rounds;
    uint32_t samples;
    double burst_ended, seconds_per_work;
    double waited;                 /* since the last report */
    double all_waited, all_wasted; /* running means over all LPs */
    double work_per_round;         /* that commits */
    uint64_t undone_at_report;
    uint64_t done_at_round, undone_at_round, committed_at_round;
    watch watch;
} throttle;

/* Until GVT has moved there is no scale for a window in time, and the first round is no longer than any other. */
static void start(cw_lp *lp)
{
    const int64_t fixed = lp->kernel->options.window;
    *(throttle *)lp->throttle_state =
        (throttle){.ns = fixed ? fixed : INT64_MAX, .steps = fixed ? INT64_MAX : LEAST_STEPS, .rounds = LEAST_ROUNDS};
}

/* Rollbacks that feed each other can flood the network faster than it drains, and then no GVT round ever ends to shrink
 * the window. So an LP that has undone most of its work in an unusually long round waits for the next. */
static bool is_in_storm(const cw_lp *lp, const throttle *self)
{
    const double undone = (double)(lp->work_undone - self->undone_at_round),
                 done = (double)(lp->work_done - self->done_at_round);
    return undone > STORM_WORK + STORM_ROUNDS * self->work_per_round + done / 2;
}

/* A loop of wrong events can stay ahead of the antimessages that chase it, and GVT then crawls along with them. So an
 * LP that has long committed next to nothing of its work stops speculating, until they have caught up. */
static void watch_for_chase(const cw_lp *lp, watch *self)
{
    if (++self->rounds < self->hold + ROUNDS_WATCHED)
        return;
    const uint64_t committed = lp->statistics.work_committed;
    const bool futile = lp->work_undone - self->undone_before > FUTILE_RATIO * (committed - self->committed_before + 1);
    const uint32_t longer = self->hold ? self->hold * (self->hold < LONGEST_HOLD ? 2 : 1) : SHORTEST_HOLD;
    *self = (watch){0, futile ? longer : 0, lp->work_undone, committed};
}

static cw_optimism allows(const cw_lp *lp)
{
    const throttle *self = lp->throttle_state;
    const int64_t gvt = lp->gvt.time.ns;
    const bool holds = is_in_storm(lp, self) || self->watch.rounds < self->watch.hold;
    return (cw_optimism){holds ? -1 : self->ns < CW_NEVER - gvt ? gvt + self->ns : CW_NEVER, self->steps};
}

static void after_burst(cw_lp *lp, const cw_burst *burst)
{
    throttle *self = lp->throttle_state;
    if (self->burst_ended > 0)
        self->waited += fmin(burst->began - self->burst_ended, LONGEST_WAIT);
    if (burst->work)
        self->seconds_per_work +=
            ((burst->ended - burst->began) / (double)burst->work - self->seconds_per_work) / ROUNDS_AVERAGED;
    self->burst_ended = burst->throttled ? burst->ended : 0;
}

static void report(cw_lp *lp, cw_gvt_report *own)
{
    throttle *self = lp->throttle_state;
    own->waited = self->waited;
    own->wasted = self->seconds_per_work * (double)(lp->work_undone - self->undone_at_report);
    self->waited = 0;
    self->undone_at_report = lp->work_undone;
}

/* GVT may leap over an idle stretch, which says nothing of its pace. So no sample counts for much more than the window.
 */
static void measure_advance(throttle *self, cw_time before, cw_time now)
{
    self->samples += self->samples < ROUNDS_AVERAGED;
    const double ns = fmin((double)(now.ns - before.ns), self->ns ? 2 * (double)self->ns : INFINITY);
    const double steps = now.ns == before.ns ? now.step - before.step : now.step;
    self->ns_advance += (ns - self->ns_advance) / self->samples;
    self->step_advance += (steps - self->step_advance) / self->samples;
}

static void adapt(const cw_lp *lp, throttle *self, const cw_gvt_report *total)
{
    measure_advance(self, lp->gvt.past[0], lp->gvt.time);
    self->all_waited += (total->waited - self->all_waited) / self->samples;
    self->all_wasted += (total->wasted - self->all_wasted) / self->samples;
    if (self->all_wasted > WASTE_PER_WAIT * self->all_waited)
        self->rounds = fmax(self->rounds / ADJUSTMENT, LEAST_ROUNDS);
    else if (total->waited > 0)
        self->rounds =
            fmin(self->rounds * (self->all_wasted < NEGLIGIBLE_WASTE * self->all_waited ? QUICK_GROWTH : ADJUSTMENT),
                 MOST_ROUNDS);
    self->ns = cw_whole_ns(self->rounds * self->ns_advance);
    self->steps = (int64_t)fmax(self->rounds * self->step_advance, LEAST_STEPS);
}

static void after_round(cw_lp *lp, const cw_gvt_report *total)
{
    throttle *self = lp->throttle_state;
    const uint64_t committed = lp->statistics.work_committed;
    self->work_per_round += ((double)(committed - self->committed_at_round) - self->work_per_round) / ROUNDS_AVERAGED;
    self->committed_at_round = committed;
    self->done_at_round = lp->work_done;
    self->undone_at_round = lp->work_undone;
    watch_for_chase(lp, &self->watch);
    const bool has_moved = self->samples || lp->gvt.time.ns;
    if (!lp->kernel->options.window && lp->kernel->started && lp->gvt.time.ns != CW_NEVER && has_moved)
        adapt(lp, self, total);
}

const cw_throttle cw_adaptive_throttle = {sizeof(throttle), start, allows, after_burst, report, after_round};
