#include "kernel/lp/rollback.h"

#include "kernel/lp/blame.h"
#include "kernel/lp/cancellation.h"
#include "kernel/lp/directory.h"
#include "kernel/lp/fossil.h"
#include "kernel/lp/handler.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/marks.h"
#include "kernel/lp/reversal.h"
#include "kernel/lp/slice_log.h"

/* Behind more slices than this, undoing them all is cheaper than looking through them for each that runs again. */
enum { MOST_OVERTAKEN = 128 };

typedef struct {
    cw_lp *lp;
    cw_object_id object;
} undoing;

/* A timer expired in an undone slice, or was replaced there and may have been dropped since. */
static void undo_mark(void *user, void *address, uint64_t word)
{
    const undoing *self = user;
    if (cw_marks_addition(address))
        cw_undo_addition(NULL, address, word);
    else
        cw_lp_enqueue_timer(self->lp, self->object, address, (int64_t)word);
}

static bool restore_frame(cw_lp *lp, const cw_slice *slice, bool undone)
{
    lp->instruments.copied_bytes += cw_frame_bytes(&slice->history);
    cw_reverse_frame(lp, slice->object, slice->time, slice->bag, &slice->history);
    if (cw_history_restore(&slice->history, undone ? undo_mark : cw_undo_addition, &(undoing){lp, slice->object->id}))
        return true;
    cw_lp_abandon(lp, "out of memory");
    return false;
}

/* Returns the state to what it was before `first_undone`. */
static void restore(cw_lp *lp, cw_object *object, const cw_slice *first_undone)
{
    cw_slice *slice = object->newest;
    for (;; slice = slice->earlier) {
        if (!restore_frame(lp, slice, !cw_time_before(slice->time, first_undone->time)))
            return;
        if (slice->begins_interval && !cw_time_before(first_undone->time, slice->time))
            break;
        slice->earlier->later = slice;
    }
    object->epoch++;
    if (slice == first_undone)
        return;
    cw_lp_enter(lp, CW_IN_COASTING);
    for (; slice != first_undone; slice = slice->later)
        cw_coast_through(lp, slice);
    cw_lp_enter(lp, CW_IN_RESTORING);
}

/* `later` is the object's next slice that stays, if any does. */
static void discard(cw_lp *lp, cw_slice *slice, cw_slice *later)
{
    cw_object *object = slice->object;
    if (lp->kernel->options.critical_path)
        cw_log_undone(lp, slice);
    cw_unlist_slice(slice);
    *(later ? &later->earlier : &object->newest) = slice->earlier;
    *(later ? &later->earlier_time : &object->last_run) = slice->earlier_time;
    object->profile.slices_since_restore_point = !slice->begins_interval;
    cw_withdraw_sends(lp, slice);
    for (cw_stored_event *event = slice->bag, *next; event; event = next) {
        next = event->next_in_bag;
        lp->statistics.events_rolled_back++;
        lp->held_bytes -= cw_event_bytes(event);
        cw_lp_enqueue(lp, event);
    }
    lp->work_undone += slice->work;
    object->recent_work -= slice->work < object->recent_work ? slice->work : object->recent_work;
    lp->statistics.events_rolled_back += slice->timers;
    lp->held_bytes -= cw_slice_bytes(slice) + cw_held_record_bytes(slice->records);
    cw_pool_give(&lp->pool, slice->records, cw_held_record_bytes(slice->records));
    cw_history_forget(&lp->history, &slice->history);
}

/* Returns how many slices it undid. */
static uint64_t undo_from(cw_lp *lp, cw_object *object, cw_time time)
{
    const cw_slice *first_undone = object->newest;
    uint64_t count = 1;
    for (; !cw_time_before(first_undone->earlier_time, time); count++)
        first_undone = first_undone->earlier;
    restore(lp, object, first_undone);
    for (uint64_t i = 0; i < count; i++)
        discard(lp, object->newest, NULL);
    cw_end_interval(lp, object);
    if (lp->failures.list)
        cw_failures_undo(&lp->failures, object->id, time);
    return count;
}

/* The slices at and after a time that are confined to sites, newest first. Any that is not must be undone with all
 * after it, so the list starts again before it. */
typedef struct {
    cw_slice *slices[MOST_OVERTAKEN];
    size_t count;
    cw_time unconfined_from;
} overtaken;

static void list_overtaken(const cw_object *object, cw_time time, overtaken *list)
{
    list->count = 0;
    list->unconfined_from = CW_END_OF_TIME;
    cw_slice *slice = object->newest;
    for (cw_time at = object->last_run; !cw_time_before(at, time); at = slice->earlier_time, slice = slice->earlier) {
        if (slice->site == CW_ANYWHERE || list->count == MOST_OVERTAKEN) {
            list->count = 0;
            list->unconfined_from = at;
        } else {
            list->slices[list->count++] = slice;
        }
    }
}

/* A slice depends on what happens at the site if it has the same time, or meets an earlier one that does. */
static void find_dependent(const cw_overlap *overlap, const overtaken *list, cw_time time, cw_site site,
                           bool *dependent)
{
    cw_site sites[MOST_OVERTAKEN + 1] = {site};
    size_t found = site != CW_NOWHERE;
    for (size_t i = list->count; i-- > 0;) {
        const cw_slice *slice = list->slices[i];
        dependent[i] = cw_time_equal(slice->time, time);
        for (size_t k = found; !dependent[i] && k-- > 0;)
            dependent[i] = cw_sites_meet(overlap, sites[k], slice->site);
        if (dependent[i] && slice->site != CW_NOWHERE)
            sites[found++] = slice->site;
    }
}

static uint64_t undo_around(cw_lp *lp, cw_object *object, cw_time time, cw_site site)
{
    overtaken list;
    list_overtaken(object, time, &list);
    uint64_t count = list.unconfined_from.ns == CW_NEVER ? 0 : undo_from(lp, object, list.unconfined_from);
    bool dependent[MOST_OVERTAKEN];
    if (list.count)
        find_dependent(lp->kernel->population.overlap(lp->kernel->population.user, object->id), &list, time, site,
                       dependent);
    cw_slice *later = NULL;
    for (size_t i = 0; i < list.count; i++) {
        if (!dependent[i]) {
            later = list.slices[i];
        } else if (restore_frame(lp, list.slices[i], true)) {
            discard(lp, list.slices[i], later);
            count++;
        }
    }
    return count;
}

static __attribute__((noinline)) void blame(cw_lp *lp, const cw_object *victim, cw_object_id culprit,
                                            cw_rollback_cause cause, uint64_t work)
{
    const cw_blame entry = {.victim = victim->id,
                            .culprit = culprit,
                            .victim_lp = lp->id,
                            .culprit_lp = cause == CW_BY_KERNEL ? lp->id : cw_peek_lp_of_object(lp->kernel, culprit),
                            .rollbacks = 1,
                            .work = work,
                            .secondary_work = cause == CW_BY_CANCELLATION ? work : 0};
    if (!cw_blame_add(&lp->instruments.blame, entry))
        cw_lp_abandon(lp, "out of memory");
}

/* Returns whether it undid anything. */
static bool roll_back(cw_lp *lp, cw_object *object, cw_time time, cw_site site, cw_rollback_cause cause,
                      cw_object_id culprit)
{
    if (cw_time_before(object->last_run, time) || lp->kernel->abandoned)
        return false;
    const cw_activity interrupted = lp->instruments.activity;
    cw_lp_enter(lp, CW_IN_RESTORING);
    const uint64_t undone_before = lp->work_undone;
    /* A model error is known only by its object and time. */
    const uint64_t count =
        site == CW_ANYWHERE || lp->failures.list ? undo_from(lp, object, time) : undo_around(lp, object, time, site);
    if (lp->kernel->options.blame && count)
        blame(lp, object, culprit, cause, lp->work_undone - undone_before);
    if (count && cause != CW_BY_KERNEL) {
        object->profile.rollbacks++;
        lp->statistics.secondary_rollbacks += cause == CW_BY_CANCELLATION;
        cw_instruments_rollback(lp, time, count);
    }
    cw_lp_enter(lp, interrupted);
    return count;
}

static bool has_sites(const cw_kernel *kernel, cw_object_id id)
{
    return kernel->by_sites && id < kernel->population.count;
}

void cw_roll_back(cw_lp *lp, cw_object *object, cw_time time, cw_rollback_cause cause, cw_object_id culprit)
{
    const bool is_one_slice = cause == CW_BY_CANCELLATION && has_sites(lp->kernel, object->id);
    roll_back(lp, object, time, is_one_slice ? CW_NOWHERE : CW_ANYWHERE, cause, culprit);
}

/* The first other than the object itself, if there is one. */
static cw_object_id sender_of(const cw_object *object, const cw_bag *bag)
{
    const cw_stored_event *event = bag->events;
    while (event && event->envelope.sender == object->id)
        event = event->next_in_bag;
    return event ? event->envelope.sender : object->id;
}

bool cw_may_overtake(cw_lp *lp, cw_object *object, cw_time time, const cw_bag *bag)
{
    if (!cw_list_bag(lp, bag->events))
        return false;
    const cw_context context = {
        .lp = lp, .object = object, .now = time, .timers = bag->timers, .timer_count = bag->timer_count};
    const cw_site site = lp->kernel->population.site_of(&context, lp->bag.data, CW_COUNT(lp->bag, cw_event));
    if (!roll_back(lp, object, time, site, CW_BY_STRAGGLER, sender_of(object, bag))) {
        lp->statistics.overtakes++;
        return true;
    }
    /* An undone slice of the same time has more for this bag. */
    for (cw_stored_event *event = bag->events, *next; event; event = next) {
        next = event->next_in_bag;
        cw_lp_enqueue(lp, event);
    }
    for (size_t i = 0; i < bag->timer_count; i++)
        cw_lp_enqueue_timer(lp, object->id, bag->timers[i], time.ns);
    cw_ensure_reminder(lp, object, time);
    cw_annihilate_cancelled(lp);
    return false;
}

void cw_roll_back_all(cw_lp *lp, cw_time time)
{
    for (const cw_slice *kept = &lp->uncommitted; kept->next_run != &lp->uncommitted && !lp->kernel->abandoned;) {
        if (cw_time_before(kept->next_run->time, time))
            kept = kept->next_run;
        else
            cw_roll_back(lp, kept->next_run->object, time, CW_BY_KERNEL, CW_NO_OBJECT);
    }
    for (uint32_t i = 0; lp->kernel->options.cancellation == CW_CANCEL_LAZY && i < cw_lp_object_count(lp); i++)
        cw_cancel_lazy(lp, cw_lp_object(lp, i), CW_END_OF_TIME);
    cw_annihilate_cancelled(lp);
    lp->furthest = cw_time_least(lp->furthest, time);
}

static __attribute__((noinline)) void check_for_straggler(cw_lp *lp, const cw_envelope *envelope)
{
    cw_object *object = cw_find_object(lp->kernel, envelope->receiver);
    if (object)
        cw_roll_back(lp, object, cw_due(envelope), CW_BY_STRAGGLER, envelope->sender);
    cw_annihilate_cancelled(lp);
}

void cw_deliver(cw_lp *lp, cw_stored_event *event)
{
    /* Most events lie ahead of the whole LP, which spares a look at their receivers. */
    if (!cw_time_before(lp->furthest, cw_due(&event->envelope)) && !has_sites(lp->kernel, event->envelope.receiver))
        check_for_straggler(lp, &event->envelope);
    cw_lp_enqueue(lp, event);
}
