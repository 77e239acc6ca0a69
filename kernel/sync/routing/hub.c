#include "kernel/sync/routing/hub.h"

#include "kernel/lp/directory.h"
#include "kernel/lp/inbox.h"
#include "kernel/lp/outbox.h"

uint32_t cw_look_up(cw_lp *lp, const cw_message_header *message)
{
    lp->statistics.routing_lookups++;
    return cw_peek_lp_of_object(lp->kernel, message->envelope.receiver);
}

void cw_post_by_hub(cw_lp *lp, const cw_stored_event *event)
{
    cw_mail_append(lp, lp->id == CW_HUB ? event->lp : CW_HUB, &event->envelope, event->data, CW_FINAL_EVENT);
}

void cw_sort_mail(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end)
{
    for (const cw_message_header *message = cw_first_message(packet); message < end;
         message = cw_next_message(message)) {
        const uint32_t to = lp->id == CW_HUB ? cw_look_up(lp, message) : lp->id;
        if (to == lp->id)
            cw_mail_accept(lp, message);
        else
            cw_mail_pass_on(lp, to, message, cw_next_message(message), cw_due(&message->envelope));
    }
}
