#include "kernel/fossil.h"

#include "kernel/kernel_state.h"
#include "kernel/prefetch.h"

static void free_slice(cw_lp *lp, cw_slice *slice)
{
    size_t freed = sizeof *slice + cw_history_forget(slice->history, &lp->recycler);
    for (cw_letter *letter = slice->bag, *next; letter; letter = next) {
        next = letter->next_in_bag;
        freed += cw_letter_bytes(letter);
        cw_letter_free(&lp->recycler, letter);
    }
    cw_recycler_give(&lp->recycler, slice, sizeof *slice);
    lp->held_bytes -= freed;
}

/* Frees the span backwards from its last slice. Any slice that has yet to commit will do the rest. */
static void end_span_at(cw_lp *lp, cw_slice *slice)
{
    for (cw_slice *earlier; slice && slice->committed; slice = earlier) {
        earlier = slice->begins_span ? NULL : slice->earlier;
        free_slice(lp, slice);
    }
    if (slice)
        slice->ends_span = true;
}

void cw_end_span(cw_lp *lp, cw_object *object)
{
    if (object->profile.slices_since_restore_point)
        end_span_at(lp, object->newest);
    object->profile.slices_since_restore_point = 0;
}

/* The horizon algorithm has held them back until now. */
static void free_remote_copies(cw_lp *lp, cw_letter *list)
{
    for (cw_letter *letter = list, *next; letter; letter = next) {
        next = letter->next_sent;
        if (lp->sync == CW_SYNC_HORIZON)
            cw_mail_post(lp, letter, false);
        lp->held_bytes -= cw_letter_bytes(letter);
        cw_letter_free(&lp->recycler, letter);
    }
}

static __attribute__((noinline)) void release_records(cw_lp *lp, cw_slice *slice)
{
    if (!cw_buffer_append(&lp->kernel->journal.records, slice->records->bytes, slice->records->size))
        cw_lp_abandon(lp, "out of memory");
    lp->held_bytes -= cw_held_record_bytes(slice->records);
    cw_recycler_give(&lp->recycler, slice->records, cw_held_record_bytes(slice->records));
}

static bool is_short_of_memory(const cw_lp *lp)
{
    return lp->held_bytes > lp->throttle.byte_budget / 2;
}

static void commit(cw_lp *lp, cw_slice *slice)
{
    cw_unlist_slice(slice);
    slice->committed = true;
    free_remote_copies(lp, slice->sent_remote);
    if (slice->records)
        release_records(lp, slice);
    for (const cw_letter *letter = slice->bag; letter; letter = letter->next_in_bag)
        lp->statistics.events_committed++;
    cw_lp_count_committed(lp, slice->time, slice->work);
    if (slice->ends_span)
        end_span_at(lp, slice);
    else if (is_short_of_memory(lp) && slice == slice->object->newest)
        cw_end_span(lp, slice->object);
}

void cw_commit_newest(cw_lp *lp, cw_time safe)
{
    cw_slice *slice = lp->uncommitted.previous_run;
    if (slice != &lp->uncommitted && !cw_time_before(safe, slice->time))
        commit(lp, slice);
}

static void note_held_events(cw_mail *mail, const cw_slice *slice)
{
    for (const cw_letter *letter = slice->sent_remote; letter; letter = letter->next_sent)
        mail->earliest_held = cw_time_least(mail->earliest_held, cw_due(&letter->envelope));
}

__attribute__((flatten)) void cw_collect_fossils(cw_lp *lp)
{
    /* Lookahead bounds only what other LPs send. This one's own objects can still send stragglers to each other. */
    const cw_time bound = cw_time_least(lp->gvt.safe, cw_lp_next_time(lp));
    /* Slices mostly run in order of time. The few that did not can wait their turn, unless something waits for them. */
    const bool thorough = lp->sync == CW_SYNC_HORIZON || lp->kernel->options.on_record || is_short_of_memory(lp);
    lp->mail.earliest_held = CW_END_OF_TIME;
    for (cw_slice *slice = lp->uncommitted.next_run, *next; slice != &lp->uncommitted; slice = next) {
        next = slice->next_run;
        cw_prefetch_lines(next->next_run, 2);
        if (cw_time_before(slice->time, bound))
            commit(lp, slice);
        else if (!thorough)
            break;
        else if (lp->sync == CW_SYNC_HORIZON)
            note_held_events(&lp->mail, slice);
    }
}
