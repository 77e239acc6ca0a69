/* Stragglers, rollback and coasting forward. */
#ifndef KERNEL_ROLLBACK_H
#define KERNEL_ROLLBACK_H

#include "kernel/lp.h"

typedef enum { CW_BY_STRAGGLER, CW_BY_CANCELLATION, CW_BY_KERNEL } cw_rollback_cause;

/* Takes the event, and rolls its receiver back if it is a straggler. */
void cw_deliver(cw_lp *lp, cw_letter *letter);
/* Puts back what was saved, and frees the history. False if the run had to be abandoned. */
bool cw_undo_history(cw_lp *lp, cw_history history);
/* Undoes the object's slices at and after the time. Local events that it dooms await cw_annihilate_doomed. */
void cw_roll_back(cw_lp *lp, cw_object *object, cw_time time, cw_rollback_cause cause);
/* Undoes every slice of the LP at and after the time, and cancels all that they sent. */
void cw_roll_back_all(cw_lp *lp, cw_time time);

#endif
