/* Taking in what other LPs have sent. */
#ifndef KERNEL_LP_INBOX_H
#define KERNEL_LP_INBOX_H

#include "kernel/lp/lp.h"

/* Delivers what has arrived, rolling back as needed. False if nothing had. */
bool cw_mail_receive(cw_lp *lp);
/* For a routing scheme: delivers an event that has reached its LP. */
void cw_mail_accept(cw_lp *lp, const cw_message_header *message);

#endif
