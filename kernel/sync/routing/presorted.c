/* The third scheme of DEVS-C++: each LP sorts its mail into a bundle for each destination, and the top passes the
 * bundles on unopened. A bundle travels as one message, whose receiver is an LP and whose data are messages. */
#include "kernel/lp/inbox.h"
#include "kernel/lp/outbox.h"
#include "kernel/sync/policies.h"
#include "kernel/sync/routing/hub.h"

/* The outbox for the destination gathers the bundle. */
static void post(cw_lp *lp, const cw_stored_event *event)
{
    cw_mail_append(lp, event->lp, &event->envelope, event->data, CW_FINAL_EVENT);
}

static bool divert(cw_lp *lp, const cw_channel *channel)
{
    if (lp->id == CW_HUB || channel->peer == CW_HUB)
        return false;
    const cw_packet_header *packet = channel->outbox.data;
    const cw_envelope label = {.ns = channel->earliest.ns,
                               .step = channel->earliest.step,
                               .receiver = channel->peer,
                               .size = (uint32_t)(channel->outbox.size - sizeof *packet)};
    cw_mail_append(lp, CW_HUB, &label, cw_first_message(packet), CW_BUNDLE);
    return true;
}

static void take(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end)
{
    for (const cw_message_header *message = cw_first_message(packet); message < end;
         message = cw_next_message(message)) {
        if (message->kind == CW_BUNDLE) {
            lp->statistics.routing_lookups++;
            cw_mail_pass_on(lp, message->envelope.receiver, message + 1, cw_next_message(message),
                            cw_due(&message->envelope));
        } else {
            cw_mail_accept(lp, message);
        }
    }
}

const cw_router cw_presorted_router = {.post = post, .divert = divert, .take = take};
