#include "kernel/lp/cancellation.h"

#include "kernel/lp/directory.h"
#include "kernel/lp/outbox.h"
#include "kernel/lp/rollback.h"
#include "kernel/queue/event_sort.h"

static void defer_cancellation(cw_lp *lp, cw_stored_event *event)
{
    event->next_sent = lp->to_cancel;
    lp->to_cancel = event;
}

static void cancel(cw_lp *lp, cw_stored_event *event)
{
    if (event->lp == lp->id) {
        lp->statistics.local_cancellations += event->envelope.receiver != event->envelope.sender;
        defer_cancellation(lp, event);
        return;
    }
    if (!lp->protocol->holds_events)
        cw_mail_post_antimessage(lp, event);
    lp->held_bytes -= cw_event_bytes(event);
    cw_event_free(&lp->pool, event);
}

static bool is_sent_at(const cw_stored_event *event, cw_time time)
{
    return event && cw_time_equal(cw_sent_at(&event->envelope), time);
}

/* Cancels the events, or with `lazy` adds them to that list. */
static void withdraw(cw_lp *lp, const cw_object *object, cw_stored_event *list, cw_stored_event **lazy)
{
    for (cw_stored_event *event = list, *next; event; event = next) {
        next = event->next_sent;
        /* An object's events to itself cost nothing to send again. */
        if (lazy && event->envelope.receiver != object->id) {
            event->next_sent = *lazy;
            *lazy = event;
        } else {
            cancel(lp, event);
        }
    }
}

/* The place in the object's list for events that were sent at the time. */
static cw_stored_event **find_lazy(cw_object *object, cw_time time)
{
    cw_stored_event **link = &object->lazy;
    while (*link && cw_time_before(cw_sent_at(&(*link)->envelope), time))
        link = &(*link)->next_sent;
    return link;
}

/* The reminder awaits lazy cancellation itself, so that it goes when the others do. */
static void remind(cw_lp *lp, const cw_object *object, cw_time time, cw_stored_event **lazy)
{
    if (!is_sent_at(*lazy, time) || (*lazy)->is_reminder)
        return;
    cw_stored_event *reminder = cw_event_take(&lp->pool, 0);
    if (!reminder) {
        cw_lp_abandon(lp, "out of memory");
        return;
    }
    *reminder = (cw_stored_event){.envelope = {time.ns, time.ns, time.step, time.step, object->id, object->id, 0, 0},
                                  .next_sent = *lazy,
                                  .lp = lp->id,
                                  .is_reminder = true};
    *lazy = reminder;
    cw_lp_enqueue(lp, reminder);
}

void cw_ensure_reminder(cw_lp *lp, cw_object *object, cw_time time)
{
    remind(lp, object, time, find_lazy(object, time));
}

void cw_withdraw_sends(cw_lp *lp, const cw_slice *slice)
{
    if (!slice->sent_local && !slice->sent_remote)
        return;
    const bool lazily = lp->kernel->options.cancellation == CW_CANCEL_LAZY;
    cw_stored_event **lazy = lazily ? find_lazy(slice->object, slice->time) : NULL;
    withdraw(lp, slice->object, slice->sent_local, lazy);
    withdraw(lp, slice->object, slice->sent_remote, lazy);
    if (lazy)
        remind(lp, slice->object, slice->time, lazy);
}

bool cw_heed_reminder(cw_lp *lp, cw_object *object, cw_bag *bag)
{
    cw_stored_event *reminder = object->lazy, **link = &bag->events;
    if (reminder->status != CW_EVENT_PROCESSED)
        return true;
    while (*link != reminder)
        link = &(*link)->next_in_bag;
    *link = reminder->next_in_bag;
    object->lazy = reminder->next_sent;
    const bool runs = bag->events || bag->timer_count;
    if (!runs) {
        cw_cancel_lazy(lp, object, cw_due(&reminder->envelope));
        cw_annihilate_cancelled(lp);
    }
    cw_event_free(&lp->pool, reminder);
    return runs;
}

/* Sorts the events at the head of the list that were sent at the time. */
static void sort_head(cw_stored_event **list, cw_time time)
{
    size_t count = 0;
    for (const cw_stored_event *event = *list; is_sent_at(event, time); event = event->next_sent)
        count++;
    if (count < 2)
        return;
    cw_stored_event *rest = *list;
    for (*list = cw_sort_events(&rest, count, CW_LINKED_AS_SENT); *list;)
        list = &(*list)->next_sent;
    *list = rest;
}

static bool is_repeat(const cw_stored_event *earlier, const cw_stored_event *event)
{
    return cw_same_event(&earlier->envelope, &event->envelope) && earlier->envelope.size == event->envelope.size &&
           !memcmp(earlier->data, event->data, event->envelope.size);
}

cw_stored_event *cw_confirm_lazy(cw_lp *lp, cw_object *object, cw_stored_event **sent, cw_time time)
{
    cw_stored_event *confirmed = NULL, **lazy = &object->lazy;
    if (!is_sent_at(*lazy, time))
        return NULL;
    /* One slice may send to a great many, so the two lists are matched in one pass. */
    sort_head(lazy, time);
    sort_head(sent, time);
    while (*sent && is_sent_at(*lazy, time)) {
        cw_stored_event *earlier = *lazy, *event = *sent;
        if (cw_event_precedes(earlier, event)) {
            lazy = &earlier->next_sent;
        } else if (!is_repeat(earlier, event)) {
            sent = &event->next_sent;
        } else {
            *sent = event->next_sent;
            cw_event_free(&lp->pool, event);
            *lazy = earlier->next_sent;
            earlier->next_sent = confirmed;
            confirmed = earlier;
        }
    }
    return confirmed;
}

void cw_cancel_lazy(cw_lp *lp, cw_object *object, cw_time time)
{
    while (object->lazy && !cw_time_before(time, cw_sent_at(&object->lazy->envelope))) {
        cw_stored_event *event = object->lazy;
        object->lazy = event->next_sent;
        cancel(lp, event);
    }
}

void cw_annihilate_cancelled(cw_lp *lp)
{
    while (lp->to_cancel && !lp->kernel->abandoned) {
        cw_stored_event *event = lp->to_cancel;
        lp->to_cancel = event->next_sent;
        if (event->status == CW_EVENT_PROCESSED)
            cw_roll_back(lp, cw_find_object(lp->kernel, event->envelope.receiver), cw_due(&event->envelope),
                         CW_BY_CANCELLATION, event->envelope.sender);
        event->status = CW_EVENT_ANNIHILATED;
        lp->annihilated_bytes += cw_event_bytes(event);
    }
}

void cw_annihilate(cw_lp *lp, cw_stored_event *event)
{
    defer_cancellation(lp, event);
    cw_annihilate_cancelled(lp);
}
