#include "kernel/lp/fossil.h"

#include "kernel/lp/outbox.h"
#include "kernel/lp/prefetch.h"

static void free_slice(cw_lp *lp, cw_slice *slice)
{
    size_t freed = cw_slice_bytes(slice);
    for (cw_stored_event *event = slice->bag, *next; event; event = next) {
        next = event->next_in_bag;
        freed += cw_event_bytes(event);
        cw_event_free(&lp->pool, event);
    }
    cw_history_forget(&lp->history, &slice->history);
    lp->held_bytes -= freed;
}

/* Frees the interval backwards from its last slice. Any slice that has yet to commit will do the rest. */
static void end_interval_at(cw_lp *lp, cw_slice *slice)
{
    for (cw_slice *earlier; slice && slice->committed; slice = earlier) {
        earlier = slice->begins_interval ? NULL : slice->earlier;
        free_slice(lp, slice);
    }
    if (slice)
        slice->ends_interval = true;
}

void cw_end_interval(cw_lp *lp, cw_object *object)
{
    if (object->profile.slices_since_restore_point)
        end_interval_at(lp, object->newest);
    object->profile.slices_since_restore_point = 0;
}

/* A protocol may have held them back until now. */
static void free_remote_copies(cw_lp *lp, cw_stored_event *list)
{
    for (cw_stored_event *event = list, *next; event; event = next) {
        next = event->next_sent;
        if (lp->protocol->holds_events)
            cw_mail_post(lp, event, false);
        lp->held_bytes -= cw_event_bytes(event);
        cw_event_free(&lp->pool, event);
    }
}

static __attribute__((noinline)) void release_records(cw_lp *lp, cw_slice *slice)
{
    if (!cw_buffer_append(&lp->kernel->journal.records, slice->records->bytes, slice->records->size))
        cw_lp_abandon(lp, "out of memory");
    lp->held_bytes -= cw_held_record_bytes(slice->records);
    cw_pool_give(&lp->pool, slice->records, cw_held_record_bytes(slice->records));
}

static bool is_short_of_memory(const cw_lp *lp)
{
    return lp->held_bytes > lp->byte_budget / 2 || cw_lp_is_full(lp);
}

static void commit(cw_lp *lp, cw_slice *slice)
{
    cw_unlist_slice(slice);
    slice->committed = true;
    free_remote_copies(lp, slice->sent_remote);
    if (slice->records)
        release_records(lp, slice);
    lp->statistics.events_committed += slice->timers;
    for (const cw_stored_event *event = slice->bag; event; event = event->next_in_bag)
        lp->statistics.events_committed++;
    lp->statistics.speculative_work_committed += slice->speculative ? slice->work : 0;
    cw_lp_count_committed(lp, slice->time, slice->work, slice->worked);
    if (slice->ends_interval)
        end_interval_at(lp, slice);
    else if (is_short_of_memory(lp) && slice == slice->object->newest)
        cw_end_interval(lp, slice->object);
}

void cw_commit_newest(cw_lp *lp, cw_queue_key key)
{
    cw_slice *slice = lp->uncommitted.previous_run;
    if (slice != &lp->uncommitted && cw_same_key(cw_key_of(slice->time, slice->object->id), key))
        commit(lp, slice);
}

static void find_earliest_held(cw_mail *mail, const cw_slice *slice)
{
    for (const cw_stored_event *event = slice->sent_remote; event; event = event->next_sent)
        mail->earliest_held = cw_time_least(mail->earliest_held, cw_due(&event->envelope));
}

/* An idle object's open interval keeps a whole chunk of the log. */
static __attribute__((noinline)) void end_committed_intervals(cw_lp *lp)
{
    enum { OBJECTS_PER_ROUND = 256 };
    for (uint32_t i = 0; i < cw_lp_object_count(lp); i++) {
        cw_object *object = cw_lp_object(lp, i);
        if (object->profile.slices_since_restore_point && object->newest->committed)
            cw_end_interval(lp, object);
    }
    lp->next_interval_check = lp->statistics.gvt_rounds + cw_lp_object_count(lp) / OBJECTS_PER_ROUND;
}

/* The events of old slices have left the cache, so those of several are fetched together. Returns the slice after them.
 */
static const cw_slice *prefetch_events(const cw_lp *lp, const cw_slice *first, cw_time bound)
{
    enum { SLICES = 16 };
    const cw_slice *end = first;
    for (int i = 0; i < SLICES && end != &lp->uncommitted && cw_time_before(end->time, bound); i++) {
        cw_prefetch_links(end->bag);
        cw_prefetch_links(end->sent_remote);
        cw_prefetch_log(end);
        end = end->next_run;
    }
    for (const cw_slice *slice = first; slice != end; slice = slice->next_run) {
        if (slice->bag)
            cw_prefetch_links(slice->bag->next_in_bag);
        if (slice->sent_remote)
            cw_prefetch_links(slice->sent_remote->next_sent);
    }
    return end == first ? first->next_run : end;
}

__attribute__((flatten)) void cw_collect_fossils(cw_lp *lp)
{
    /* Lookahead bounds only what other LPs send. This one's own objects can still send stragglers to each other. */
    const cw_time bound = cw_time_least(lp->gvt.safe, cw_lp_next_time(lp));
    /* Slices mostly run in order of time. The few that did not can wait their turn, unless something waits for them. */
    const bool thorough =
        lp->protocol->holds_events || cw_takes_records(&lp->kernel->options) || is_short_of_memory(lp);
    lp->mail.earliest_held = CW_END_OF_TIME;
    const cw_slice *unfetched = lp->uncommitted.next_run;
    for (cw_slice *slice = lp->uncommitted.next_run, *next; slice != &lp->uncommitted; slice = next) {
        next = slice->next_run;
        if (slice == unfetched)
            unfetched = prefetch_events(lp, slice, bound);
        if (cw_time_before(slice->time, bound))
            commit(lp, slice);
        else if (!thorough)
            break;
        else if (lp->protocol->holds_events)
            find_earliest_held(&lp->mail, slice);
    }
    if (cw_lp_is_full(lp) && lp->statistics.gvt_rounds >= lp->next_interval_check)
        end_committed_intervals(lp);
}
