/* Stragglers, rollback and coasting forward. */
#ifndef KERNEL_LP_ROLLBACK_H
#define KERNEL_LP_ROLLBACK_H

#include "kernel/lp/lp.h"

typedef enum { CW_BY_STRAGGLER, CW_BY_CANCELLATION, CW_BY_KERNEL } cw_rollback_cause;

/* Takes the event, and rolls its receiver back if it is a straggler, unless that waits for cw_may_overtake. */
void cw_deliver(cw_lp *lp, cw_stored_event *event);
/* For a bag that has been taken though its object has run later slices. If none of those depends on it, it may run.
 * Otherwise they are undone, and the bag is back in the queue. */
bool cw_may_overtake(cw_lp *lp, cw_object *object, cw_time time, const cw_bag *bag);
/* Undoes the object's slice at the time, and those after it that may depend on it. The local events that they sent
 * await cw_annihilate_cancelled. */
void cw_roll_back(cw_lp *lp, cw_object *object, cw_time time, cw_rollback_cause cause, cw_object_id culprit);
/* Undoes every slice of the LP at and after the time, and cancels all that they sent. */
void cw_roll_back_all(cw_lp *lp, cw_time time);

#endif
