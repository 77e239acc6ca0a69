/* Quicker forms of what kernel.h offers a running slice, for the library's own layers. */
#ifndef KERNEL_LP_CONTEXT_H
#define KERNEL_LP_CONTEXT_H

#include "kernel/lp/lp.h"
#include "kernel/lp/marks.h"

/* As cw_send_later, but returns the event's data to be filled in, which spares a large one a copy. NULL if nothing is
 * to be sent. The rollback check does not see what is written there. */
void *cw_compose(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps, size_t size);

/* The same for cw_record. */
static inline void *cw_compose_record(cw_context *context, uint64_t key, size_t size)
{
    cw_lp *lp = context->lp;
    if (context->silent || !cw_takes_records(&lp->kernel->options))
        return NULL;
    /* A slice that cannot be undone has nothing to wait for. */
    void *room =
        cw_record_append(context->saving ? &lp->records : &lp->kernel->journal.records, context->now, key, size);
    if (!room)
        cw_abandon(context, "out of memory");
    return room;
}

static inline bool cw_saves_are_timed(const cw_context *context)
{
    return context->timing | context->lp->instruments.profiling;
}

/* The history must have room. */
static inline void cw_add_to_history(cw_context *context, void *target, const void *bytes, size_t size, bool is_buffer)
{
    cw_lp *lp = context->lp;
    lp->statistics.state_bytes_saved += size;
    lp->instruments.saves++;
    cw_history_add(&lp->history, target, bytes, size, is_buffer);
}

/* As cw_save, in a slice that can be undone. It pays where the size is a constant. */
static inline void cw_save_inline(cw_context *context, void *bytes, size_t size, uint64_t processors)
{
    if (cw_saves_are_timed(context) || !cw_history_has_room(&context->lp->history, cw_history_words(size))) {
        cw_save(context, bytes, size, processors);
    } else {
        context->lp->statistics.states_saved += processors;
        cw_add_to_history(context, bytes, bytes, size, false);
    }
}

/* In place of saving counters that are about to grow by these amounts. It counts as the save of one processor. */
static inline void cw_save_additions(cw_context *context, uint64_t *const *counters, const uint64_t *amounts,
                                     size_t count)
{
    cw_lp *lp = context->lp;
    if (!cw_history_reserve(&lp->history, CW_MARK_WORDS * count)) {
        cw_abandon(context, "out of memory");
        return;
    }
    lp->statistics.states_saved++;
    lp->statistics.state_bytes_saved += count * sizeof *amounts;
    lp->instruments.saves++;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        cw_mark_addition(&lp->history, counters[i], amounts[i]);
}

/* For a member of the population, which has written a time later than now into a word of its state, and saves that
 * like any other. At CW_TIMER_STEP of that time, if the word still holds it, the object runs with the word among its
 * context's `timers`. */
static inline void cw_start_timer(cw_context *context, void *timer, int64_t due_ns)
{
    if (!context->silent && due_ns != CW_NEVER)
        cw_lp_enqueue_timer(context->lp, context->object->id, timer, due_ns);
}

/* Must be called when a running timer gets another time, so that a rollback can start it again. */
static inline void cw_replace_timer(cw_context *context, void *timer, int64_t old_due_ns)
{
    cw_history *history = &context->lp->history;
    if (!context->saving || old_due_ns == CW_NEVER)
        return;
    if (cw_history_reserve(history, CW_MARK_WORDS))
        cw_history_add_pair(history, (uint64_t)old_due_ns, timer, CW_MARK);
    else
        cw_abandon(context, "out of memory");
}

#endif
