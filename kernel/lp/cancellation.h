/* Taking back what undone slices sent: at once, or lazily, when running again does not send the same. */
#ifndef KERNEL_LP_CANCELLATION_H
#define KERNEL_LP_CANCELLATION_H

#include "kernel/lp/lp.h"

/* For a slice being undone. */
void cw_withdraw_sends(cw_lp *lp, const cw_slice *slice);
/* If events that the object sent at the time await lazy cancellation, sees that it gets a slice then. */
void cw_ensure_reminder(cw_lp *lp, cw_object *object, cw_time time);
/* Takes the object's reminder out of a bag, if it is there. If that leaves nothing, the slice that sent the waiting
 * events will not run again, and they are cancelled. False in that case. */
bool cw_heed_reminder(cw_lp *lp, cw_object *object, cw_bag *bag);
/* Takes from the events awaiting lazy cancellation those that the slice of that time has sent again, and returns them.
 * Their repeats are dropped from `sent`, whose order may change. */
cw_stored_event *cw_confirm_lazy(cw_lp *lp, cw_object *object, cw_stored_event **sent, cw_time time);
/* Cancels those of them that were sent up to and including the time. */
void cw_cancel_lazy(cw_lp *lp, cw_object *object, cw_time time);
/* Follows local cancellations through all the rollbacks that they cause. */
void cw_annihilate_cancelled(cw_lp *lp);
/* An antimessage meets its event, which has always arrived first. */
void cw_annihilate(cw_lp *lp, cw_stored_event *event);

#endif
