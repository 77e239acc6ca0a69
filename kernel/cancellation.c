#include "kernel/cancellation.h"

#include "kernel/kernel_state.h"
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

cw_letter *cw_confirm_doubtful(cw_object *object, const cw_letter *letter)
{
    const cw_envelope *envelope = &letter->envelope;
    for (cw_letter **link = &object->doubtful; *link; link = &(*link)->next_sent) {
        cw_letter *doubtful = *link;
        if (!cw_time_equal(cw_sent_at(&doubtful->envelope), cw_sent_at(envelope)))
            break;
        if (cw_same_event(&doubtful->envelope, envelope) && doubtful->envelope.size == envelope->size &&
            !memcmp(doubtful->data, letter->data, envelope->size)) {
            *link = doubtful->next_sent;
            return doubtful;
        }
    }
    return NULL;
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
    }
}

void cw_annihilate(cw_lp *lp, cw_letter *letter)
{
    doom(lp, letter);
    cw_annihilate_doomed(lp);
}
