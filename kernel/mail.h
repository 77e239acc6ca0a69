/* Events and antimessages between LPs, batched by destination. */
#ifndef KERNEL_MAIL_H
#define KERNEL_MAIL_H

#include "kernel/gvt.h"

/* Packets between two LPs keep their order, so an antimessage names its event by how many were sent after it. */
typedef struct {
    cw_buffer outbox;
    cw_buffer arrivals; /* the latest revocable events from there */
    uint32_t revocable_sent;
} cw_channel;

typedef struct {
    cw_channel *channels;  /* by LP */
    cw_buffer waiting;     /* the LPs whose outboxes may hold something */
    cw_time earliest_held; /* under the horizon algorithm, of the events that wait for their slices to commit */
} cw_mail;

bool cw_mail_init(cw_mail *mail, uint32_t lp_count);
void cw_mail_release(cw_mail *mail, uint32_t lp_count);
/* Only a revocable event can be followed by an antimessage. */
void cw_mail_post(cw_lp *lp, cw_letter *letter, bool revocable);
void cw_mail_post_antimessage(cw_lp *lp, const cw_letter *letter);
void cw_mail_flush(cw_lp *lp);
/* Delivers what has arrived, rolling back as needed. False if nothing had. */
bool cw_mail_receive(cw_lp *lp);

#endif
