/* Runs the GVT algorithm of a plug-in, and audits it with counts of the kernel's own.
 *
 * A message that arrives behind GVT is caught as it is unpacked. That leaves one that arrived during the round, one
 * that would never be received because the run had ended, and an algorithm that never lets it end. */
#include "kernel/lp/outbox.h"
#include "kernel/lp/reduction.h"
#include "kernel/sync/packet_count.h"
#include "kernel/sync/policies.h"

enum { COLOURS = 4, MOST_QUIET_REDUCTIONS = 100, COLOUR_SHIFT = 8, COUNT_SHIFT = 10 };

typedef struct {
    cw_packet_count count;
    uint64_t packets; /* sent since the last report */
    uint32_t colour, quiet_reductions;
    int64_t balance[COLOURS]; /* by the round in which they were sent */
    bool inconclusive;
    max_align_t state[]; /* the plug-in's */
} audit;

static const cw_gvt_plugin *plugin_of(const cw_lp *lp)
{
    return lp->kernel->options.gvt_plugin;
}

static void start(cw_lp *lp)
{
    if (plugin_of(lp)->start)
        plugin_of(lp)->start(((audit *)lp->gvt_state)->state);
}

static uint32_t count_sent(cw_lp *lp, cw_time due)
{
    audit *self = lp->gvt_state;
    self->packets++;
    self->balance[self->colour]++;
    return plugin_of(lp)->sent(self->state, due) | self->colour << COLOUR_SHIFT |
           cw_count_sent(&self->count) << COUNT_SHIFT;
}

static void count_received(cw_lp *lp, uint32_t mark)
{
    audit *self = lp->gvt_state;
    self->balance[(mark >> COLOUR_SHIFT) % COLOURS]--;
    cw_count_received(&self->count, mark >> COUNT_SHIFT);
    plugin_of(lp)->received(self->state, (uint8_t)mark);
}

static void begin(cw_lp *lp, cw_gvt_report report)
{
    audit *self = lp->gvt_state;
    self->colour = (self->colour + !lp->gvt.retrying) % COLOURS;
    report.share = (cw_gvt_share){.least = {CW_END_OF_TIME, CW_END_OF_TIME}};
    plugin_of(lp)->contribute(self->state, self->inconclusive, &report.share);
    report.last_in_flight = cw_count_report(&self->count);
    report.old_in_flight = self->balance[(self->colour + COLOURS - 2) % COLOURS];
    report.packets = self->packets;
    self->packets = 0;
    cw_begin_reduction(lp, &report);
}

/* Every LP finds the same. */
static const char *find_fault(audit *self, const cw_gvt_report *total, cw_time bound)
{
    const bool claims_none = !self->inconclusive && bound.ns == CW_NEVER;
    self->quiet_reductions = claims_none || total->packets || total->last_in_flight ? 0 : self->quiet_reductions + 1;
    return claims_none && total->last_in_flight             ? "it found no message in flight while there was one"
           : self->quiet_reductions > MOST_QUIET_REDUCTIONS ? "it never finds that all messages have arrived"
           : !self->inconclusive && bound.ns < 0            ? "it gave a negative time"
                                                            : NULL;
}

static cw_round_status poll(cw_lp *lp, cw_gvt_report *total)
{
    audit *self = lp->gvt_state;
    if (!cw_reduced(lp, total))
        return CW_ROUND_UNDER_WAY;
    cw_time bound = CW_END_OF_TIME;
    self->inconclusive = !plugin_of(lp)->conclude(&total->share, &bound);
    const char *fault = find_fault(self, total, bound);
    if (fault)
        cw_lp_refute_gvt(lp, fault);
    /* The kernel forgets what an antimessage needs after a few rounds, however far off its time is. */
    if (fault || self->inconclusive || total->old_in_flight)
        return CW_ROUND_INCONCLUSIVE;
    total->sent = cw_time_least(total->sent, bound.ns == CW_NEVER ? CW_END_OF_TIME : bound);
    if (cw_time_before(cw_time_least(cw_lp_next_time(lp), cw_mail_earliest(lp)),
                       cw_time_least(total->next, total->sent)))
        cw_lp_refute_gvt(lp, "GVT passed an event that had yet to run");
    return CW_ROUND_DONE;
}

const cw_gvt_algorithm cw_plugin_gvt = {.state_size = sizeof(audit),
                                        .start = start,
                                        .count_sent = count_sent,
                                        .count_received = count_received,
                                        .begin = begin,
                                        .poll = poll};
