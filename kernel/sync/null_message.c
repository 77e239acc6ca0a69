/* Chandy, Misra and Bryant: an LP runs what lies before the promises of all who can send to it, and promises them in
 * turn its own next time plus the lookahead. A promise is sent once it has gained half a lookahead, which that of the
 * LP furthest behind always can. Events wait for it and share its packet; without any, it is a null message.
 *
 * Null messages alone would cross an idle stretch a lookahead at a time, and never find the end of a run. So an LP that
 * has made several promises without working joins a GVT round, which ends only if the others join too. */
#include "kernel/lp/outbox.h"
#include "kernel/sync/policies.h"

enum { MOST_IDLE_PROMISES = 8 };

typedef struct {
    uint32_t idle_promises;
} null_messages;

static bool in_lock_step(const cw_lp *lp)
{
    (void)lp;
    return true;
}

/* After an error it sends no more events. */
static bool has_stopped(cw_lp *lp)
{
    return lp->kernel->abandoned || cw_time_before(lp->failures.earliest, cw_lp_next_time(lp));
}

static bool awaits_promises(cw_lp *lp)
{
    return cw_time_before(cw_lp_next_time(lp), lp->limit) && !has_stopped(lp) &&
           ((const null_messages *)lp->protocol_state)->idle_promises < MOST_IDLE_PROMISES;
}

static void promise(cw_lp *lp, const cw_burst *burst)
{
    null_messages *self = lp->protocol_state;
    const int64_t lookahead = lp->kernel->lookahead;
    const cw_time by_lookahead = cw_time_after(cw_time_least(cw_lp_next_time(lp), lp->gvt.safe), lookahead),
                  by_output = cw_time_after(cw_lp_earliest_prompt(lp), 0);
    const cw_time bound = has_stopped(lp) ? CW_END_OF_TIME : cw_time_least(by_lookahead, by_output);
    /* No later promise can follow these until the others have moved on. */
    const bool is_last =
        (burst->exhausted && cw_time_before(by_output, by_lookahead)) || !cw_time_before(bound, lp->limit);
    cw_channel *const *neighbors = lp->mail.neighbors.data;
    bool promised = false;
    for (size_t i = 0; i < CW_COUNT(lp->mail.neighbors, cw_channel *); i++) {
        cw_channel *channel = neighbors[i];
        const bool is_news = cw_time_before(channel->promised, cw_time_least(bound, lp->limit));
        const bool leaves = cw_time_before(channel->earliest, cw_time_after(cw_lp_next_time(lp), lookahead));
        if (is_news && (leaves || is_last || bound.ns - channel->promised.ns > lookahead / 2)) {
            cw_mail_promise(lp, channel, bound);
            promised = true;
        }
    }
    self->idle_promises = burst->slices ? 0 : self->idle_promises + (promised && self->idle_promises < UINT32_MAX);
}

const cw_protocol cw_null_message_protocol = {.traits = {.name = "null-message", .needs_lookahead = true},
                                              .state_size = sizeof(null_messages),
                                              .batches = true,
                                              .in_lock_step = in_lock_step,
                                              .promise = promise,
                                              .awaits_promises = awaits_promises};
