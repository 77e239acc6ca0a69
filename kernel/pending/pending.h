/* The pending events of an LP: all in one calendar, or in a heap for each object with a scheduler over the objects.
 * An annihilated event stays until it comes first or is swept out, and is then freed unseen. */
#ifndef KERNEL_PENDING_PENDING_H
#define KERNEL_PENDING_PENDING_H

#include "kernel/pending/calendar.h"
#include "kernel/pending/scheduler.h"

typedef struct cw_lp cw_lp;

typedef struct {
    cw_event_heap *heaps; /* by index within the LP; NULL if the calendar is used */
    cw_calendar calendar;
    cw_scheduler scheduler;
    uint64_t annihilated_bytes, kept_by_sweep;
} cw_pending;

bool cw_pending_init(cw_lp *lp);
void cw_pending_release(cw_pending *pending);
void cw_pending_add(cw_lp *lp, cw_letter *letter);
/* The earliest event, valid until the next call; with none, one at the end of time. Its turn's index is its receiver.
 */
const cw_booking *cw_pending_first(cw_lp *lp);
/* Removes all events of that turn, which cw_pending_first has just given, and links them in the order of a bag. */
cw_letter *cw_pending_take_bag(cw_lp *lp, const cw_booking *first);
/* Frees the annihilated events if they have piled up, as those of the far future do. */
void cw_pending_sweep(cw_lp *lp);
/* Links every pending event into the list of its receiver, through `next_in_bag`. */
void cw_pending_list(const cw_lp *lp, cw_letter **by_receiver);

#endif
