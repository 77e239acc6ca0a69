#include "kernel/lp/slice.h"

#include "kernel/lp/cancellation.h"
#include "kernel/lp/fossil.h"
#include "kernel/lp/handler.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/outbox.h"
#include "kernel/lp/prefetch.h"
#include "kernel/lp/rollback.h"
#include "kernel/lp/rollback_check.h"
#include "kernel/lp/slice_log.h"
#include "kernel/lp/undo_method.h"

enum { TIMED_ONE_IN = 8, PROFILE_SLICES = 1024, SLICE_WORDS = sizeof(cw_slice) / sizeof(uint64_t) };

static __attribute__((cold, noinline)) uint64_t run_out_of_memory(cw_lp *lp)
{
    cw_lp_abandon(lp, "out of memory");
    return 1;
}

/* Keeps what a rollback of the slice would need to cancel the event. With no slice, that is nothing. */
static void remember_sent(cw_lp *lp, cw_slice *slice, cw_stored_event *event)
{
    const bool remote = event->lp != lp->id;
    if (slice) {
        cw_stored_event **list = remote ? &slice->sent_remote : &slice->sent_local;
        event->next_sent = *list;
        *list = event;
        lp->held_bytes += remote ? cw_event_bytes(event) : 0;
    } else if (remote) {
        cw_event_free(&lp->pool, event);
    }
}

/* Drops from `sent` the events that an earlier run of the slice has sent already, and cancels the rest of those. */
static __attribute__((noinline)) cw_stored_event *settle_lazy(cw_lp *lp, cw_object *object, cw_slice *slice,
                                                              cw_stored_event *sent, cw_time time)
{
    for (cw_stored_event *confirmed = cw_confirm_lazy(lp, object, &sent, time), *next; confirmed; confirmed = next) {
        next = confirmed->next_sent;
        lp->statistics.lazy_hits++;
        lp->held_bytes -= confirmed->lp != lp->id ? cw_event_bytes(confirmed) : 0;
        remember_sent(lp, slice, confirmed);
    }
    cw_cancel_lazy(lp, object, time);
    cw_annihilate_cancelled(lp);
    return sent;
}

/* Sends wait for the handler to return, because delivering one may roll another object back. */
static void dispatch(cw_lp *lp, cw_object *object, cw_slice *slice)
{
    cw_stored_event *sent = lp->context.sent;
    if (object->lazy)
        sent = settle_lazy(lp, object, slice, sent, lp->context.now);
    for (cw_stored_event *event = sent, *next; event; event = next) {
        next = event->next_sent;
        const bool local = event->lp == lp->id;
        if (!local && slice && lp->protocol->holds_events)
            lp->mail.earliest_held = cw_time_least(lp->mail.earliest_held, cw_due(&event->envelope));
        else if (!local)
            cw_mail_post(lp, event, slice);
        remember_sent(lp, slice, event);
        if (local)
            cw_deliver(lp, event);
    }
}

void cw_start_object(cw_lp *lp, cw_object *object)
{
    cw_open_context(&lp->context, object, (cw_time){0}, false, false);
    if (object->type->start)
        object->type->start(&lp->context, object->state);
    dispatch(lp, object, NULL);
}

static __attribute__((noinline)) void handle_and_observe(cw_context *context, const cw_stored_event *bag)
{
    if (context->lp->kernel->options.check_rollback)
        cw_handle_bag_twice(context, bag);
    else if (context->saving)
        cw_handle_undoably(context, bag);
    else
        cw_handle_bag(context, bag);
    if (context->lp->kernel->options.critical_path)
        cw_log_slice(context, bag);
}

static uint64_t run_safely(cw_lp *lp, cw_object *object, cw_time time, cw_stored_event *bag)
{
    if (object->profile.slices_since_restore_point)
        cw_end_interval(lp, object);
    cw_open_context(&lp->context, object, time, false, false);
    if (__builtin_expect(object->is_plain, 1))
        cw_handle_bag(&lp->context, bag);
    else
        handle_and_observe(&lp->context, bag);
    for (cw_stored_event *next; bag; bag = next) {
        next = bag->next_in_bag;
        cw_event_free(&lp->pool, bag);
        lp->statistics.events_committed++;
    }
    const uint64_t work = lp->context.work;
    lp->statistics.events_committed += lp->context.timer_count;
    lp->statistics.safe_slices++;
    cw_lp_count_committed(lp, time, work, lp->context.worked);
    cw_lp_charge(lp, work);
    dispatch(lp, object, NULL);
    return work;
}

/* The marks come first in the frame. A rollback queues the timers again, and coasting reads them. */
static void mark_timers(cw_lp *lp, cw_time time)
{
    const cw_context *context = &lp->context;
    for (size_t i = 0; i < context->timer_count; i++)
        cw_history_add_pair(&lp->history, (uint64_t)time.ns, context->timers[i], CW_MARK);
}

static void count_slice(cw_lp *lp, cw_object *object, bool restore_point)
{
    cw_save_profile *profile = &object->profile;
    if (restore_point) {
        object->epoch++;
        lp->statistics.restore_points++;
    }
    profile->slices_since_restore_point++;
    if (++profile->slices == PROFILE_SLICES) {
        profile->slices /= 2;
        profile->rollbacks /= 2;
    }
}

static void blend(double *mean, double sample)
{
    *mean = *mean > 0 ? *mean + (sample - *mean) / 4 : sample;
}

static __attribute__((noinline)) void handle_and_time(cw_context *context, const cw_stored_event *bag)
{
    cw_save_profile *profile = &context->object->profile;
    const double began = cw_cost_clock(context->lp);
    context->timing = true;
    context->save_seconds = 0;
    handle_and_observe(context, bag);
    cw_lp_charge(context->lp, context->work);
    blend(&profile->save_seconds, context->save_seconds);
    blend(&profile->slice_seconds, cw_cost_clock(context->lp) - began - context->save_seconds);
}

static void keep_records(cw_lp *lp, cw_slice *slice)
{
    slice->records = cw_pool_take(&lp->pool, sizeof *slice->records + lp->records.size);
    if (slice->records) {
        slice->records->size = lp->records.size;
        memcpy(slice->records->bytes, lp->records.data, lp->records.size);
        lp->held_bytes += cw_held_record_bytes(slice->records);
    } else {
        cw_lp_abandon(lp, "out of memory");
    }
    lp->records.size = 0;
}

/* An object's slices are listed by time, and one that has overtaken others cannot share an interval with them. */
static void list_by_time(cw_object *object, cw_slice *slice)
{
    cw_slice **link = &object->newest;
    cw_time *time = &object->last_run;
    for (; __builtin_expect(cw_time_before(slice->time, *time), 0); link = &(*link)->earlier) {
        time = &(*link)->earlier_time;
        slice->ends_interval = true;
    }
    slice->earlier = *link;
    slice->earlier_time = *time;
    *link = slice;
    *time = slice->time;
}

static cw_slice *end_slice(cw_lp *lp, cw_object *object, cw_stored_event *bag, bool restore_point)
{
    const cw_context *context = &lp->context;
    const bool ends_interval = object->saving.strategy->restore_point(&object->profile, object->saving.parameter);
    cw_slice *slice = (cw_slice *)cw_history_close(&lp->history, SLICE_WORDS);
    slice->next_run = &lp->uncommitted;
    slice->previous_run = lp->uncommitted.previous_run;
    slice->previous_run->next_run = lp->uncommitted.previous_run = slice;
    slice->time = context->now;
    slice->bag = bag;
    slice->sent_remote = slice->sent_local = NULL;
    slice->records = NULL;
    slice->work = context->work;
    slice->timers = (uint32_t)context->timer_count;
    slice->speculative = !cw_time_before(context->now, lp->gvt.safe);
    slice->begins_interval = restore_point;
    slice->ends_interval = ends_interval;
    slice->committed = false;
    slice->worked = context->worked;
    slice->site = restore_point && ends_interval ? context->site : CW_ANYWHERE;
    slice->object = object;
    list_by_time(object, slice);
    if (slice->ends_interval)
        object->profile.slices_since_restore_point = 0;
    lp->held_bytes += cw_slice_bytes(slice);
    for (; bag; bag = bag->next_in_bag)
        lp->held_bytes += cw_event_bytes(bag);
    lp->furthest = cw_time_greatest(lp->furthest, context->now);
    if (lp->records.size)
        keep_records(lp, slice);
    return slice;
}

static uint64_t run_speculatively(cw_lp *lp, cw_object *object, cw_time time, cw_stored_event *bag)
{
    const bool restore_point = !object->profile.slices_since_restore_point;
    const bool timed = object->saving.strategy->measures_costs && restore_point &&
                       (object->profile.slice_seconds <= 0 || lp->statistics.restore_points % TIMED_ONE_IN == 0);
    if (!cw_history_reserve(&lp->history, CW_MARK_WORDS * lp->context.timer_count + SLICE_WORDS))
        return run_out_of_memory(lp);
    cw_prefetch_log(lp->history.top);
    mark_timers(lp, time);
    count_slice(lp, object, restore_point);
    cw_open_context(&lp->context, object, time, true, false);
    if (timed) {
        handle_and_time(&lp->context, bag);
    } else {
        if (__builtin_expect(object->is_plain, 1))
            cw_handle_bag(&lp->context, bag);
        else
            handle_and_observe(&lp->context, bag);
        cw_lp_charge(lp, lp->context.work);
    }
    if (!cw_history_reserve(&lp->history, SLICE_WORDS))
        return run_out_of_memory(lp);
    dispatch(lp, object, end_slice(lp, object, bag, restore_point));
    if (lp->held_bytes > lp->statistics.history_peak_bytes)
        lp->statistics.history_peak_bytes = lp->held_bytes;
    return lp->context.work;
}

__attribute__((flatten)) uint64_t cw_run_slice(cw_lp *lp, const cw_queue_entry *first, bool speculative)
{
    const cw_time time = cw_key_time(first->key);
    cw_object *object = cw_find_object(lp->kernel, cw_key_index(first->key));
    if (__builtin_expect(!object, 0)) {
        if (!(object = cw_create_member(lp->kernel, cw_key_index(first->key))))
            return run_out_of_memory(lp);
        lp->statistics.objects_created_late++;
    }
    cw_bag bag = cw_pending_take_bag(&lp->pending, first);
    cw_prefetch_upcoming(lp);
    if (object->lazy && !cw_heed_reminder(lp, object, &bag))
        return 1;
    if (__builtin_expect(!cw_time_before(object->last_run, time), 0) && !cw_may_overtake(lp, object, time, &bag))
        return 1;
    lp->context.timers = bag.timers;
    lp->context.timer_count = bag.timer_count;
    const uint64_t work =
        speculative ? run_speculatively(lp, object, time, bag.events) : run_safely(lp, object, time, bag.events);
    object->recent_work += work;
    return work;
}
