/* Sending events and antimessages to other LPs. A packet costs far more than a message, so messages wait in an outbox
 * for their destination until the earliest of them is nearly due. */
#ifndef KERNEL_LP_OUTBOX_H
#define KERNEL_LP_OUTBOX_H

#include "kernel/lp/lp.h"

/* NULL, with the run abandoned, when memory runs out. */
cw_channel *cw_channel_to(cw_lp *lp, uint32_t peer);
/* Only a revocable event can be followed by an antimessage. */
void cw_mail_post(cw_lp *lp, cw_stored_event *event, bool revocable);
void cw_mail_post_antimessage(cw_lp *lp, const cw_stored_event *event);
/* Sends the outboxes that hold a message from before the time. */
void cw_mail_flush(cw_lp *lp, cw_time before);
/* Sends the outbox, even if it is empty, with the promise that no later message is before the time. */
void cw_mail_promise(cw_lp *lp, cw_channel *channel, cw_time promise);
/* Of all the messages that have yet to leave. */
cw_time cw_mail_earliest(const cw_lp *lp);

/* For routing schemes. The first two add to the outbox for `peer`: a new message, and whole messages of which the
 * earliest is due then. */
void cw_mail_append(cw_lp *lp, uint32_t peer, const cw_envelope *envelope, const void *data, cw_message_kind kind);
void cw_mail_pass_on(cw_lp *lp, uint32_t peer, const void *messages, const void *end, cw_time earliest);
void cw_send_packet(cw_lp *lp, uint32_t peer, const void *packet, size_t size);

#endif
