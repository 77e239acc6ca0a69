#include "kernel/rollback.h"

#include "kernel/cancellation.h"
#include "kernel/kernel_state.h"
#include "kernel/slice.h"

static void enqueue(cw_lp *lp, cw_object *object, cw_letter *letter)
{
    if (!cw_queue_push(&object->pending, &lp->recycler, letter))
        cw_lp_abandon(lp, "out of memory");
}

void cw_deliver(cw_lp *lp, cw_letter *letter)
{
    cw_object *object = cw_kernel_address(lp->kernel, letter->envelope.receiver)->object;
    const cw_time due = cw_due(&letter->envelope);
    if (!cw_time_before(object->last_run, due)) {
        cw_roll_back(lp, object, due, CW_BY_STRAGGLER);
        cw_annihilate_doomed(lp);
    }
    const bool comes_first = !object->pending.count || cw_time_before(due, object->pending.entries[0].due);
    enqueue(lp, object, letter);
    if (comes_first)
        cw_lp_reschedule(lp, object);
}

static void undo_newest(cw_lp *lp, cw_object *object)
{
    cw_slice *slice = object->newest;
    object->newest = slice->earlier;
    if (object->uncommitted == slice)
        object->uncommitted = NULL;
    if (slice->earlier)
        slice->earlier->later = NULL;
    else
        object->oldest = NULL;
    cw_withdraw_sends(lp, object, slice);
    for (cw_letter *letter = slice->bag, *next; letter; letter = next) {
        next = letter->next_in_bag;
        enqueue(lp, object, letter);
    }
    lp->statistics.events_rolled_back += slice->bag_count;
    lp->throttle.undone += slice->work;
    lp->held_bytes -= sizeof *slice + slice->bag_bytes + slice->record_bytes;
    cw_recycler_give(&lp->recycler, slice->records, slice->record_bytes);
    cw_recycler_give(&lp->recycler, slice, sizeof *slice);
}

/* Returns the state to what it was before `first_undone`. */
static void restore(cw_lp *lp, cw_object *object, const cw_slice *first_undone)
{
    const cw_slice *point = first_undone;
    while (!point->restore_point)
        point = point->earlier;
    lp->held_bytes -= object->history.end - point->history_position;
    cw_history_restore(&object->history, point->history_position);
    object->epoch++;
    if (point == first_undone)
        return;
    cw_lp_enter(lp, CW_IN_COASTING);
    for (; point != first_undone; point = point->later)
        cw_coast_through(lp, object, point);
    cw_lp_enter(lp, CW_IN_RESTORING);
}

void cw_roll_back(cw_lp *lp, cw_object *object, cw_time time, cw_rollback_cause cause)
{
    if (cw_time_before(object->last_run, time) || lp->kernel->abandoned)
        return;
    const cw_activity interrupted = lp->instruments.activity;
    cw_lp_enter(lp, CW_IN_RESTORING);
    const cw_slice *first_undone = object->newest;
    uint64_t count = 1;
    for (; first_undone->earlier && !cw_time_before(first_undone->earlier->time, time); count++)
        first_undone = first_undone->earlier;
    restore(lp, object, first_undone);
    for (uint64_t i = 0; i < count; i++)
        undo_newest(lp, object);
    object->last_run = object->uncommitted ? object->newest->time : (cw_time){0};
    object->profile.slices_since_restore_point = 0;
    if (lp->failures.list)
        cw_failures_undo(&lp->failures, object->id, time);
    if (cause != CW_BY_KERNEL) {
        object->profile.rollbacks++;
        lp->statistics.secondary_rollbacks += cause == CW_BY_CANCELLATION;
        cw_instruments_rollback(lp, time, count);
    }
    cw_lp_reschedule(lp, object);
    cw_lp_enter(lp, interrupted);
}

void cw_roll_back_all(cw_lp *lp, cw_time time)
{
    for (cw_object *object = lp->with_slices; object; object = object->next_with_slices)
        cw_roll_back(lp, object, time, CW_BY_KERNEL);
    for (cw_object *object = lp->with_slices; object; object = object->next_with_slices)
        cw_cancel_doubtful(lp, object, CW_END_OF_TIME);
    cw_annihilate_doomed(lp);
    lp->throttle.furthest = cw_time_least(lp->throttle.furthest, time);
}
