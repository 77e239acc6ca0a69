/* The first scheme of DEVS-C++: the top gathers all mail and broadcasts it, and each LP picks out its own. */
#include "kernel/lp/inbox.h"
#include "kernel/lp/outbox.h"
#include "kernel/sync/policies.h"
#include "kernel/sync/routing/hub.h"

static void post(cw_lp *lp, const cw_stored_event *event)
{
    if (lp->id != CW_HUB)
        cw_mail_append(lp, CW_HUB, &event->envelope, event->data, CW_FINAL_EVENT);
    for (uint32_t to = CW_HUB + 1; lp->id == CW_HUB && to < lp->kernel->lp_count; to++)
        cw_mail_append(lp, to, &event->envelope, event->data, CW_FINAL_EVENT);
}

static void take(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end)
{
    cw_time earliest = CW_END_OF_TIME;
    for (const cw_message_header *message = cw_first_message(packet); message < end;
         message = cw_next_message(message)) {
        earliest = cw_time_least(earliest, cw_due(&message->envelope));
        if (cw_look_up(lp, message) == lp->id)
            cw_mail_accept(lp, message);
    }
    for (uint32_t to = CW_HUB + 1; lp->id == CW_HUB && to < lp->kernel->lp_count; to++)
        cw_mail_pass_on(lp, to, cw_first_message(packet), end, earliest);
}

const cw_router cw_broadcast_router = {.post = post, .take = take};
