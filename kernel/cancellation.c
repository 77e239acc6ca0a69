#include "kernel/cancellation.h"

#include "kernel/kernel_state.h"
#include "kernel/letter_sort.h"
#include "kernel/rollback.h"

static void doom(cw_lp *lp, cw_letter *letter)
{
    letter->next_sent = lp->doomed;
    lp->doomed = letter;
}

static void cancel(cw_lp *lp, cw_letter *letter)
{
    if (letter->lp == lp->id) {
        lp->statistics.local_cancellations += letter->envelope.receiver != letter->envelope.sender;
        doom(lp, letter);
        return;
    }
    if (lp->sync != CW_SYNC_HORIZON)
        cw_mail_post_antimessage(lp, letter);
    lp->held_bytes -= cw_letter_bytes(letter);
    cw_letter_free(&lp->recycler, letter);
}

static void withdraw(cw_lp *lp, cw_object *object, cw_letter *list)
{
    const bool lazy = lp->kernel->options.cancellation == CW_CANCEL_LAZY;
    for (cw_letter *letter = list, *next; letter; letter = next) {
        next = letter->next_sent;
        /* An object's events to itself cost nothing to send again: it has already undone all that they caused. */
        if (lazy && letter->envelope.receiver != object->id) {
            letter->next_sent = object->doubtful;
            object->doubtful = letter;
        } else {
            cancel(lp, letter);
        }
    }
}

/* It is doubtful itself, so that it goes when the others do. */
static void add_reminder(cw_lp *lp, cw_object *object, cw_time time)
{
    cw_letter *reminder = cw_letter_take(&lp->recycler, 0);
    if (!reminder) {
        cw_lp_abandon(lp, "out of memory");
        return;
    }
    *reminder = (cw_letter){.envelope = {time.ns, time.ns, time.step, time.step, object->id, object->id, 0, 0},
                            .next_sent = object->doubtful,
                            .lp = lp->id,
                            .is_reminder = true};
    object->doubtful = reminder;
    cw_pending_add(lp, reminder);
}

void cw_withdraw_sends(cw_lp *lp, const cw_slice *slice)
{
    cw_object *object = slice->object;
    const cw_letter *before = object->doubtful;
    withdraw(lp, object, slice->sent_local);
    withdraw(lp, object, slice->sent_remote);
    if (object->doubtful != before)
        add_reminder(lp, object, slice->time);
}

cw_letter *cw_heed_reminder(cw_lp *lp, cw_object *object, cw_letter *bag)
{
    cw_letter *reminder = object->doubtful, **link = &bag;
    if (reminder->status != CW_EVENT_PROCESSED)
        return bag;
    while (*link != reminder)
        link = &(*link)->next_in_bag;
    *link = reminder->next_in_bag;
    object->doubtful = reminder->next_sent;
    if (!bag) {
        cw_cancel_doubtful(lp, object, cw_due(&reminder->envelope));
        cw_annihilate_doomed(lp);
    }
    cw_letter_free(&lp->recycler, reminder);
    return bag;
}

static bool is_sent_at(const cw_letter *letter, cw_time time)
{
    return letter && cw_time_equal(cw_sent_at(&letter->envelope), time);
}

/* Sorts the events at the head of the list that were sent at the time. */
static void sort_head(cw_letter **list, cw_time time)
{
    size_t count = 0;
    for (const cw_letter *letter = *list; is_sent_at(letter, time); letter = letter->next_sent)
        count++;
    if (count < 2)
        return;
    cw_letter *rest = *list;
    for (*list = cw_sort_letters(&rest, count, CW_LINKED_AS_SENT); *list;)
        list = &(*list)->next_sent;
    *list = rest;
}

static bool is_repeat(const cw_letter *earlier, const cw_letter *letter)
{
    return cw_same_event(&earlier->envelope, &letter->envelope) && earlier->envelope.size == letter->envelope.size &&
           !memcmp(earlier->data, letter->data, letter->envelope.size);
}

cw_letter *cw_confirm_doubtful(cw_lp *lp, cw_object *object, cw_letter **sent, cw_time time)
{
    cw_letter *confirmed = NULL, **doubtful = &object->doubtful;
    if (!is_sent_at(*doubtful, time))
        return NULL;
    /* One slice may send to a great many, so the two lists are matched in one pass. */
    sort_head(doubtful, time);
    sort_head(sent, time);
    while (*sent && is_sent_at(*doubtful, time)) {
        cw_letter *earlier = *doubtful, *letter = *sent;
        if (cw_letter_precedes(earlier, letter)) {
            doubtful = &earlier->next_sent;
        } else if (!is_repeat(earlier, letter)) {
            sent = &letter->next_sent;
        } else {
            *sent = letter->next_sent;
            cw_letter_free(&lp->recycler, letter);
            *doubtful = earlier->next_sent;
            earlier->next_sent = confirmed;
            confirmed = earlier;
        }
    }
    return confirmed;
}

void cw_cancel_doubtful(cw_lp *lp, cw_object *object, cw_time time)
{
    while (object->doubtful && !cw_time_before(time, cw_sent_at(&object->doubtful->envelope))) {
        cw_letter *letter = object->doubtful;
        object->doubtful = letter->next_sent;
        cancel(lp, letter);
    }
}

void cw_annihilate_doomed(cw_lp *lp)
{
    while (lp->doomed && !lp->kernel->abandoned) {
        cw_letter *letter = lp->doomed;
        lp->doomed = letter->next_sent;
        if (letter->status == CW_EVENT_PROCESSED)
            cw_roll_back(lp, cw_kernel_address(lp->kernel, letter->envelope.receiver)->object,
                         cw_due(&letter->envelope), CW_BY_CANCELLATION);
        letter->status = CW_EVENT_ANNIHILATED;
        lp->pending.annihilated_bytes += cw_letter_bytes(letter);
    }
}

void cw_annihilate(cw_lp *lp, cw_letter *letter)
{
    doom(lp, letter);
    cw_annihilate_doomed(lp);
}
