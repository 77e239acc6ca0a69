#include "kernel/slice.h"

#include "kernel/cancellation.h"
#include "kernel/fossil.h"
#include "kernel/kernel_state.h"
#include "kernel/prefetch.h"
#include "kernel/rollback.h"
#include "kernel/rollback_check.h"
#include "statesave/buffer.h"

enum { TIMED_ONE_IN = 8, PROFILE_SPAN = 1024 };

static void open_context(cw_context *context, cw_object *object, cw_time now, bool saving, bool silent)
{
    context->object = object;
    context->now = now;
    context->saving = saving;
    context->silent = silent;
    context->hashing = context->timing = false;
    context->failures = 0;
    context->work = 1;
    context->history = (cw_history){0};
    context->sent = NULL;
    context->sent_end = &context->sent;
    memset(context->sequence, 0, sizeof context->sequence);
}

static void save_state(cw_context *context, const cw_event *events, size_t count)
{
    cw_object *object = context->object;
    const cw_save_choice choice = cw_save_policy(context, (cw_save_message){'E', true});
    if (choice == CW_SAVE_FIRST_CHANGE && object->saved_epoch == object->epoch)
        return;
    if (object->type->needs_save && !object->type->needs_save(object->state, events, count))
        return;
    object->saved_epoch = object->epoch;
    cw_save(context, object->state, object->type->state_size, 1);
}

static void handle_events(cw_context *context, const cw_event *events, size_t count)
{
    cw_object *object = context->object;
    if (context->saving && object->type->state_size)
        save_state(context, events, count);
    object->type->handle(context, object->state, events, count);
}

static __attribute__((noinline)) void handle_several(cw_context *context, const cw_letter *bag)
{
    cw_buffer *list = &context->lp->bag;
    for (list->size = 0; bag; bag = bag->next_in_bag) {
        cw_event *event = cw_buffer_extend(list, sizeof *event);
        if (!event) {
            cw_lp_abandon(context->lp, "out of memory");
            return;
        }
        *event = cw_event_of(bag);
    }
    handle_events(context, list->data, CW_COUNT(*list, cw_event));
}

void cw_handle_bag(cw_context *context, const cw_letter *bag)
{
    const cw_event first = cw_event_of(bag);
    if (bag->next_in_bag)
        handle_several(context, bag);
    else
        handle_events(context, &first, 1);
}

/* Keeps what a rollback of the slice would need to cancel the event. With no slice, that is nothing. */
static void remember_sent(cw_lp *lp, cw_slice *slice, cw_letter *letter)
{
    const bool remote = letter->lp != lp->id;
    if (slice) {
        cw_letter **list = remote ? &slice->sent_remote : &slice->sent_local;
        letter->next_sent = *list;
        *list = letter;
        lp->held_bytes += remote ? cw_letter_bytes(letter) : 0;
    } else if (remote) {
        cw_letter_free(&lp->recycler, letter);
    }
}

/* Drops from `sent` the events that an earlier run of the slice has sent already, and cancels the rest of those. */
static __attribute__((noinline)) cw_letter *settle_doubtful(cw_lp *lp, cw_object *object, cw_slice *slice,
                                                            cw_letter *sent, cw_time time)
{
    for (cw_letter *confirmed = cw_confirm_doubtful(lp, object, &sent, time), *next; confirmed; confirmed = next) {
        next = confirmed->next_sent;
        lp->statistics.lazy_hits++;
        lp->held_bytes -= confirmed->lp != lp->id ? cw_letter_bytes(confirmed) : 0;
        remember_sent(lp, slice, confirmed);
    }
    cw_cancel_doubtful(lp, object, time);
    cw_annihilate_doomed(lp);
    return sent;
}

/* Sends wait for the handler to return, because delivering one may roll another object back. */
static void dispatch(cw_lp *lp, cw_object *object, cw_slice *slice)
{
    cw_letter *sent = lp->context.sent;
    if (object->doubtful)
        sent = settle_doubtful(lp, object, slice, sent, lp->context.now);
    for (cw_letter *letter = sent, *next; letter; letter = next) {
        next = letter->next_sent;
        const bool local = letter->lp == lp->id;
        if (!local && slice && lp->sync == CW_SYNC_HORIZON)
            lp->mail.earliest_held = cw_time_least(lp->mail.earliest_held, cw_due(&letter->envelope));
        else if (!local)
            cw_mail_post(lp, letter, slice);
        remember_sent(lp, slice, letter);
        if (local)
            cw_deliver(lp, letter);
    }
}

void cw_start_object(cw_lp *lp, cw_object *object)
{
    open_context(&lp->context, object, (cw_time){0}, false, false);
    if (object->type->start)
        object->type->start(&lp->context, object->state);
    dispatch(lp, object, NULL);
}

static uint64_t run_safely(cw_lp *lp, cw_object *object, cw_time time, cw_letter *bag)
{
    if (object->profile.slices_since_restore_point)
        cw_end_span(lp, object);
    open_context(&lp->context, object, time, false, false);
    if (lp->kernel->options.check_rollback)
        cw_handle_bag_twice(&lp->context, bag);
    else
        cw_handle_bag(&lp->context, bag);
    for (cw_letter *next; bag; bag = next) {
        next = bag->next_in_bag;
        cw_letter_free(&lp->recycler, bag);
        lp->statistics.events_committed++;
    }
    const uint64_t work = lp->context.work;
    lp->statistics.safe_slices++;
    cw_lp_count_committed(lp, time, work);
    cw_lp_charge(lp, work);
    dispatch(lp, object, NULL);
    return work;
}

static cw_slice *begin_slice(cw_lp *lp, cw_object *object, cw_time time, cw_letter *bag)
{
    cw_slice *slice = cw_recycler_take(&lp->recycler, sizeof *slice);
    if (!slice)
        return NULL;
    slice->next_run = &lp->uncommitted;
    slice->previous_run = lp->uncommitted.previous_run;
    slice->previous_run->next_run = lp->uncommitted.previous_run = slice;
    slice->time = time;
    slice->bag = bag;
    slice->sent_remote = slice->sent_local = NULL;
    slice->records = NULL;
    slice->begins_span = !object->profile.slices_since_restore_point;
    slice->committed = false;
    slice->object = object;
    slice->earlier = object->newest;
    slice->earlier_time = object->last_run;
    object->newest = slice;
    object->last_run = time;
    lp->held_bytes += sizeof *slice;
    for (; bag; bag = bag->next_in_bag)
        lp->held_bytes += cw_letter_bytes(bag);
    lp->throttle.furthest = cw_time_greatest(lp->throttle.furthest, time);
    return slice;
}

static void count_slice(cw_lp *lp, cw_object *object, bool restore_point)
{
    cw_save_profile *profile = &object->profile;
    if (restore_point) {
        object->epoch++;
        lp->statistics.restore_points++;
    }
    profile->slices_since_restore_point++;
    if (++profile->slices == PROFILE_SPAN) {
        profile->slices /= 2;
        profile->rollbacks /= 2;
    }
}

static void blend(double *mean, double sample)
{
    *mean = *mean > 0 ? *mean + (sample - *mean) / 4 : sample;
}

static __attribute__((noinline)) void handle_and_time(cw_context *context, const cw_letter *bag)
{
    cw_save_profile *profile = &context->object->profile;
    const double began = cw_cost_clock(context->lp);
    context->timing = true;
    context->save_seconds = 0;
    cw_handle_bag(context, bag);
    cw_lp_charge(context->lp, context->work);
    blend(&profile->save_seconds, context->save_seconds);
    blend(&profile->slice_seconds, cw_cost_clock(context->lp) - began - context->save_seconds);
}

static void keep_records(cw_lp *lp, cw_slice *slice)
{
    slice->records = cw_recycler_take(&lp->recycler, sizeof *slice->records + lp->records.size);
    if (slice->records) {
        slice->records->size = lp->records.size;
        memcpy(slice->records->bytes, lp->records.data, lp->records.size);
        lp->held_bytes += cw_held_record_bytes(slice->records);
    } else {
        cw_lp_abandon(lp, "out of memory");
    }
    lp->records.size = 0;
}

static void end_slice(cw_lp *lp, cw_slice *slice)
{
    cw_object *object = slice->object;
    slice->work = lp->context.work;
    slice->history = lp->context.history;
    slice->ends_span = object->saving.strategy->restore_point(&object->profile, object->saving.parameter);
    if (slice->ends_span)
        object->profile.slices_since_restore_point = 0;
    if (lp->records.size)
        keep_records(lp, slice);
}

static uint64_t run_speculatively(cw_lp *lp, cw_object *object, cw_time time, cw_letter *bag)
{
    cw_slice *slice = begin_slice(lp, object, time, bag);
    if (!slice) {
        cw_lp_abandon(lp, "out of memory");
        return 1;
    }
    const bool timed = object->saving.strategy->measures_costs && slice->begins_span &&
                       (object->profile.slice_seconds <= 0 || lp->statistics.restore_points % TIMED_ONE_IN == 0);
    count_slice(lp, object, slice->begins_span);
    open_context(&lp->context, object, time, true, false);
    if (timed) {
        handle_and_time(&lp->context, bag);
    } else {
        cw_handle_bag(&lp->context, bag);
        cw_lp_charge(lp, lp->context.work);
    }
    end_slice(lp, slice);
    dispatch(lp, object, slice);
    if (lp->held_bytes > lp->statistics.history_peak_bytes)
        lp->statistics.history_peak_bytes = lp->held_bytes;
    return lp->context.work;
}

__attribute__((flatten)) uint64_t cw_run_slice(cw_lp *lp, const cw_booking *first, bool speculative)
{
    const cw_time time = cw_turn_time(first->turn);
    cw_object *object = cw_kernel_address(lp->kernel, cw_turn_index(first->turn))->object;
    cw_letter *bag = cw_pending_take_bag(lp, first);
    cw_prefetch_upcoming(lp);
    if (object->doubtful && !(bag = cw_heed_reminder(lp, object, bag)))
        return 1;
    return speculative ? run_speculatively(lp, object, time, bag) : run_safely(lp, object, time, bag);
}

void cw_coast_through(cw_lp *lp, cw_slice *slice)
{
    /* A delivery from the running slice may have led here. */
    cw_context context = {.lp = lp};
    open_context(&context, slice->object, slice->time, true, true);
    cw_handle_bag(&context, slice->bag);
    slice->history = context.history;
    cw_lp_charge(lp, context.work);
    for (const cw_letter *letter = slice->bag; letter; letter = letter->next_in_bag)
        lp->statistics.coast_forward_events++;
}
