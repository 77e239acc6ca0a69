#include "kernel/fossil.h"

#include "kernel/kernel_state.h"
#include "kernel/prefetch.h"
#include "kernel/slice.h"

/* The horizon algorithm has held them back until now. */
static void free_remote_copies(cw_lp *lp, cw_letter *list)
{
    for (cw_letter *letter = list, *next; letter; letter = next) {
        next = letter->next_sent;
        if (lp->sync == CW_SYNC_HORIZON)
            cw_mail_post(lp, letter);
        lp->held_bytes -= cw_letter_bytes(letter);
        cw_letter_free(&lp->recycler, letter);
    }
}

static void commit_before(cw_lp *lp, cw_object *object, cw_time bound)
{
    cw_slice *slice = object->uncommitted;
    for (; slice && cw_time_before(slice->time, bound); slice = slice->later) {
        cw_prefetch_lines(slice->bag, 1);
        free_remote_copies(lp, slice->sent_remote);
        slice->sent_remote = NULL;
        if (slice->records) {
            if (!cw_buffer_append(&lp->kernel->journal.records, slice->records, slice->record_bytes))
                cw_lp_abandon(lp, "out of memory");
            lp->held_bytes -= slice->record_bytes;
            cw_recycler_give(&lp->recycler, slice->records, slice->record_bytes);
            slice->records = NULL;
        }
        lp->statistics.events_committed += slice->bag_count;
        lp->instruments.committed_work += slice->work;
    }
    object->uncommitted = slice;
    if (!slice)
        object->last_run = (cw_time){0};
}

static void free_bag(cw_lp *lp, cw_letter *bag)
{
    for (cw_letter *next; bag; bag = next) {
        next = bag->next_in_bag;
        cw_letter_free(&lp->recycler, bag);
    }
}

/* `first_kept` is a restore point, or NULL to keep nothing. */
static void forget_before(cw_lp *lp, cw_object *object, cw_slice *first_kept)
{
    for (cw_slice *slice = object->oldest, *later; slice != first_kept; slice = later) {
        later = slice->later;
        lp->held_bytes -= sizeof *slice + slice->bag_bytes;
        free_bag(lp, slice->bag);
        cw_recycler_give(&lp->recycler, slice, sizeof *slice);
    }
    object->oldest = first_kept;
    if (first_kept) {
        first_kept->earlier = NULL;
    } else {
        object->newest = NULL;
        object->profile.slices_since_restore_point = 0;
    }
    const uint64_t position = first_kept ? first_kept->history_position : object->history.end;
    lp->held_bytes -= position - object->history.begin;
    cw_history_forget(&object->history, &lp->recycler, position);
}

static cw_slice *first_needed(const cw_lp *lp, const cw_object *object)
{
    cw_slice *slice = object->uncommitted;
    if (!slice) {
        /* The present state can serve as the next restore point, if one is due or memory is short. */
        if (cw_restore_point_due(object) || lp->held_bytes > lp->throttle.byte_budget / 2)
            return NULL;
        slice = object->newest;
    }
    while (!slice->restore_point)
        slice = slice->earlier;
    return slice;
}

static cw_time earliest_held(const cw_object *object)
{
    cw_time earliest = CW_END_OF_TIME;
    for (const cw_slice *slice = object->uncommitted; slice; slice = slice->later)
        for (const cw_letter *letter = slice->sent_remote; letter; letter = letter->next_sent)
            earliest = cw_time_least(earliest, cw_due(&letter->envelope));
    return earliest;
}

__attribute__((flatten)) void cw_collect_fossils(cw_lp *lp)
{
    /* Lookahead bounds only what other LPs send. This one's own objects can still send stragglers to each other. */
    const cw_time bound = cw_time_least(lp->gvt.safe, cw_lp_next_time(lp));
    lp->mail.earliest_held = CW_END_OF_TIME;
    for (cw_object **link = &lp->with_slices; *link;) {
        cw_object *object = *link;
        if (object->next_with_slices)
            cw_prefetch_lines(object->next_with_slices->uncommitted, 2);
        if (!object->uncommitted || cw_time_before(object->uncommitted->time, bound)) {
            commit_before(lp, object, bound);
            forget_before(lp, object, first_needed(lp, object));
        }
        if (lp->sync == CW_SYNC_HORIZON)
            lp->mail.earliest_held = cw_time_least(lp->mail.earliest_held, earliest_held(object));
        object->listed = object->uncommitted || object->doubtful;
        if (object->listed)
            link = &object->next_with_slices;
        else
            *link = object->next_with_slices;
    }
}

void cw_drop_history(cw_lp *lp, cw_object *object)
{
    commit_before(lp, object, CW_END_OF_TIME);
    forget_before(lp, object, NULL);
}
