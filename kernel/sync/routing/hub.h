/* What the schemes share in which all mail passes through one LP. */
#ifndef KERNEL_SYNC_ROUTING_HUB_H
#define KERNEL_SYNC_ROUTING_HUB_H

#include "kernel/lp/lp.h"

/* It hosts the root, and so the top of the model. */
enum { CW_HUB = 0 };

/* The LP of a message's receiver. */
uint32_t cw_look_up(cw_lp *lp, const cw_message_header *message);
/* Sends an event to the hub, or from the hub to its receiver. */
void cw_post_by_hub(cw_lp *lp, const cw_stored_event *event);
/* The hub passes on the messages of other LPs one by one. What is left is delivered. */
void cw_sort_mail(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end);

#endif
