#include "kernel/cancellation.h"

#include "kernel/kernel_state.h"
#include "kernel/rollback.h"

static void cancel(cw_lp *lp, cw_letter *letter)
{
    if (letter->lp == lp->id) {
        lp->statistics.local_cancellations += letter->envelope.receiver != letter->envelope.sender;
        letter->next_sent = lp->doomed;
        lp->doomed = letter;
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

void cw_withdraw_sends(cw_lp *lp, cw_object *object, cw_slice *slice)
{
    withdraw(lp, object, slice->sent_local);
    withdraw(lp, object, slice->sent_remote);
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
    cw_lp_reschedule(lp, object);
}

void cw_annihilate_doomed(cw_lp *lp)
{
    while (lp->doomed && !lp->kernel->abandoned) {
        cw_letter *letter = lp->doomed;
        lp->doomed = letter->next_sent;
        cw_object *receiver = cw_kernel_address(lp->kernel, letter->envelope.receiver)->object;
        if (letter->status == CW_EVENT_PROCESSED)
            cw_roll_back(lp, receiver, cw_due(&letter->envelope), CW_BY_CANCELLATION);
        if (lp->kernel->abandoned)
            break;
        cw_queue_annihilate(&receiver->pending, &lp->recycler, letter);
        cw_lp_reschedule(lp, receiver);
    }
}

void cw_annihilate(cw_lp *lp, const cw_envelope *envelope)
{
    cw_object *receiver = cw_kernel_address(lp->kernel, envelope->receiver)->object;
    /* If the receiver has run that time stamp, the event was in its bag. */
    cw_roll_back(lp, receiver, cw_due(envelope), CW_BY_CANCELLATION);
    cw_letter *letter = cw_queue_find(&receiver->pending, envelope);
    if (!letter) {
        cw_lp_abandon(lp, "internal error: an antimessage found no event");
        return;
    }
    letter->next_sent = lp->doomed;
    lp->doomed = letter;
    cw_annihilate_doomed(lp);
}
