/* Global virtual time by Mattern's colours, over a non-blocking reduction.
 *
 * An LP changes colour as it begins a round. Once every message of an old colour has been received, all that can still
 * happen stems from an unprocessed event or from a message of a newer one. The colour just given up nearly always has
 * some in flight, so a round waits only for the one before that, and seldom needs a second reduction. */
#include "kernel/lp/reduction.h"
#include "kernel/sync/policies.h"

/* Those three, and that of an LP which is a round ahead. */
enum { COLOURS = 4 };

typedef struct {
    uint8_t colour;
    int64_t balance[COLOURS]; /* sent less received */
    cw_time earliest_sent, earliest_sent_last;
} mattern;

static void start(cw_lp *lp)
{
    ((mattern *)lp->gvt_state)->earliest_sent = CW_END_OF_TIME;
}

static uint32_t count_sent(cw_lp *lp, cw_time due)
{
    mattern *self = lp->gvt_state;
    self->balance[self->colour]++;
    self->earliest_sent = cw_time_least(self->earliest_sent, due);
    return self->colour;
}

static void count_received(cw_lp *lp, uint32_t colour)
{
    ((mattern *)lp->gvt_state)->balance[colour]--;
}

static void begin(cw_lp *lp, cw_gvt_report report)
{
    mattern *self = lp->gvt_state;
    if (!lp->gvt.retrying) {
        self->colour = (uint8_t)((self->colour + 1) % COLOURS);
        self->earliest_sent_last = self->earliest_sent;
        self->earliest_sent = CW_END_OF_TIME;
    }
    report.sent = cw_time_least(report.sent, self->earliest_sent);
    report.sent_last = self->earliest_sent_last;
    report.last_in_flight = self->balance[(self->colour + COLOURS - 1) % COLOURS];
    report.old_in_flight = self->balance[(self->colour + COLOURS - 2) % COLOURS];
    cw_begin_reduction(lp, &report);
}

static cw_round_status poll(cw_lp *lp, cw_gvt_report *total)
{
    if (!cw_reduced(lp, total))
        return CW_ROUND_UNDER_WAY;
    if (total->last_in_flight)
        total->sent = cw_time_least(total->sent, total->sent_last);
    return total->old_in_flight ? CW_ROUND_INCONCLUSIVE : CW_ROUND_DONE;
}

const cw_gvt_algorithm cw_mattern_gvt = {.state_size = sizeof(mattern),
                                         .start = start,
                                         .count_sent = count_sent,
                                         .count_received = count_received,
                                         .begin = begin,
                                         .poll = poll};
