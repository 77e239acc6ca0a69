/* Balancing by measured activity. The LPs compare their busy time over a sample of the run, and migrate when the time
 * that they have lost to the busiest is well above what a migration costs. Work is then shared in proportion to speed,
 * which also relieves a slow rank. */
#include <math.h>

#include "kernel/lp/instruments.h"
#include "kernel/sync/policies.h"

/* The busiest LP over the mean, from which a migration is considered. */
#define TOLERATED_IMBALANCE 1.12
/* In migrations' costs: the length of a sample, and the loss that calls for one. */
#define SAMPLE_LENGTH 5
#define WORTHWHILE_LOSS 2
#define NOTICEABLY_LESS 0.95
/* Over less, a measured busy time mostly shows the operating system's whims. */
#define SHORTEST_REAL_SAMPLE 0.025
/* An LP that was busy for a smaller share of the sample works in short, cold bursts, and is at least as fast as it
 * seems. */
#define LEAST_TELLING_SHARE 0.2

enum { LEAST_ROUNDS = 16, ROUNDS_IN_A_PAUSE = 5, MOST_FAILURES = 16 };

typedef struct {
    double began, busy; /* the sample */
    uint64_t rounds, done_before, undone_before;
    double decided_at, migration_seconds;
    uint32_t failures; /* migrations in a row that did no good; every two double the sample */
    double imbalance_before;
} balancer;

static void begin_sample(cw_lp *lp)
{
    balancer *self = lp->balancer_state;
    self->began = cw_lp_clock(lp);
    self->busy = 0;
    self->rounds = 0;
    self->done_before = lp->work_done;
    self->undone_before = lp->work_undone;
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++)
        cw_lp_object(lp, i)->recent_work = 0;
}

static void after_burst(cw_lp *lp, const cw_burst *burst)
{
    ((balancer *)lp->balancer_state)->busy += burst->ended - burst->began;
}

/* Work that was undone only filled time in which the LP was ahead. */
static void report(cw_lp *lp, cw_gvt_report *own)
{
    const balancer *self = lp->balancer_state;
    const double done = (double)(lp->work_done - self->done_before),
                 undone = (double)(lp->work_undone - self->undone_before);
    own->busy_most = own->busy_sum = done > undone ? self->busy * (1 - undone / done) : 0;
    own->elapsed_most = cw_lp_clock(lp) - self->began;
    own->migration_seconds = self->migration_seconds;
}

static bool pays(cw_lp *lp, const cw_gvt_report *total, double cost)
{
    balancer *self = lp->balancer_state;
    const double mean = total->busy_sum / lp->kernel->lp_count, imbalance = mean > 0 ? total->busy_most / mean : 1;
    if (self->imbalance_before > 0) {
        const bool helped = imbalance < NOTICEABLY_LESS * self->imbalance_before;
        self->failures = helped ? 0 : self->failures + (self->failures < MOST_FAILURES);
    }
    const bool worthwhile = imbalance > TOLERATED_IMBALANCE && total->busy_most - mean > WORTHWHILE_LOSS * cost;
    self->imbalance_before = worthwhile ? imbalance : 0;
    return worthwhile;
}

static bool wants_migration(cw_lp *lp, const cw_gvt_report *total)
{
    const cw_kernel *kernel = lp->kernel;
    balancer *self = lp->balancer_state;
    /* Time zero is not like the rest of a run. */
    if (!total->next.ns || self->began <= 0) {
        begin_sample(lp);
        return false;
    }
    self->rounds++;
    self->decided_at = cw_lp_clock(lp);
    if (kernel->options.balance_period)
        return self->rounds >= kernel->options.balance_period;
    const double cost = fmax(total->migration_seconds, ROUNDS_IN_A_PAUSE * total->elapsed_most / (double)self->rounds);
    const double sample = fmax(SAMPLE_LENGTH * cost, cw_event_cost(kernel) > 0 ? 0 : SHORTEST_REAL_SAMPLE);
    if (self->rounds < LEAST_ROUNDS || total->elapsed_most < sample * (1U << self->failures / 2))
        return false;
    if (pays(lp, total, cost))
        return true;
    begin_sample(lp);
    return false;
}

static cw_load measure(const cw_lp *lp)
{
    const balancer *self = lp->balancer_state;
    return (cw_load){.speed = self->busy > 0 ? (double)(lp->work_done - self->done_before) / self->busy : 0,
                     .was_idle = self->busy < LEAST_TELLING_SHARE * (self->decided_at - self->began)};
}

static bool is_known(const cw_load *load)
{
    return load->speed > 0 && !load->was_idle;
}

typedef struct {
    const cw_load *loads;
    double usual_speed, work_per_speed;
} shares;

static double speed_of(const shares *fair, uint32_t lp)
{
    return is_known(&fair->loads[lp]) ? fair->loads[lp].speed : fmax(fair->loads[lp].speed, fair->usual_speed);
}

static double surplus_of(const shares *fair, uint32_t lp)
{
    return fair->loads[lp].work - fair->work_per_speed * speed_of(fair, lp);
}

static shares share_out(const cw_load *loads, uint32_t count)
{
    double work = 0, speeds = 0, known = 0;
    for (uint32_t lp = 0; lp < count; lp++) {
        work += loads[lp].work;
        speeds += is_known(&loads[lp]) ? loads[lp].speed : 0;
        known += is_known(&loads[lp]);
    }
    shares fair = {.loads = loads, .usual_speed = known > 0 ? speeds / known : 1};
    double all_speeds = 0;
    for (uint32_t lp = 0; lp < count; lp++)
        all_speeds += speed_of(&fair, lp);
    fair.work_per_speed = work / all_speeds;
    return fair;
}

/* The surpluses and the shortfalls are each laid end to end, in the order of the LPs. What overlaps is transferred. */
static bool plan(const cw_load *loads, uint32_t count, uint32_t from, cw_buffer *transfers)
{
    const shares fair = share_out(loads, count);
    double first = 0, passed = 0;
    for (uint32_t lp = 0; lp < from; lp++)
        first += fmax(surplus_of(&fair, lp), 0);
    const double end = first + surplus_of(&fair, from);
    for (uint32_t lp = 0; lp < count && passed < end && first < end; lp++) {
        const double shortfall = fmax(-surplus_of(&fair, lp), 0);
        const cw_transfer transfer = {lp, fmin(end, passed + shortfall) - fmax(first, passed)};
        if (transfer.work > 0 && !cw_buffer_append(transfers, &transfer, sizeof transfer))
            return false;
        passed += shortfall;
    }
    return true;
}

static void after_migration(cw_lp *lp)
{
    balancer *self = lp->balancer_state;
    self->migration_seconds = cw_lp_clock(lp) - self->decided_at;
    begin_sample(lp);
}

const cw_balancer cw_activity_balancer = {sizeof(balancer), after_burst, report,         wants_migration,
                                          measure,          plan,        after_migration};
