/* Fetching ahead. Slices visit objects in no order that the cache can guess, and each follows a chain of pointers: the
 * object, its queue, the event, the model's own memory. The scheduler knows who is coming, so each link is fetched a
 * few slices before the next is needed. */
#ifndef KERNEL_PREFETCH_H
#define KERNEL_PREFETCH_H

#include "kernel/kernel_state.h"

enum { CW_OBJECT_FETCH_DEPTH = 5, CW_QUEUE_FETCH_DEPTH = 2 }; /* in the scheduler's tree */
enum { CW_QUEUE_LINES = 6, CW_RECEIVER_FETCH_STAGES = 3 };
enum {
    CW_FEW_OBJECTS = 64,
    CW_MANY_OBJECTS = 2048
}; /* whose queues fit a core's cache, and who do not fit themselves */

static inline void cw_prefetch_lines(const void *first, size_t lines)
{
#pragma GCC unroll 8
    for (size_t line = 0; line < lines; line++)
        __builtin_prefetch((const char *)first + line * CW_CACHE_LINE);
    /* GCC takes a function that only prefetches for one that does nothing, and drops the call. */
    __asm__ volatile("");
}

static inline void cw_prefetch_distant(const cw_lp *lp, uint32_t index)
{
    const bool many = lp->scheduler.count > CW_MANY_OBJECTS;
    const cw_turn *turn = many ? cw_scheduler_upcoming(&lp->scheduler, index, CW_OBJECT_FETCH_DEPTH) : NULL;
    if (turn) {
        cw_scheduler_prefetch(&lp->scheduler, cw_turn_index(*turn));
        cw_prefetch_lines(cw_lp_object(lp, cw_turn_index(*turn)), sizeof(cw_object) / CW_CACHE_LINE + 2);
    }
    turn = cw_scheduler_upcoming(&lp->scheduler, index, CW_QUEUE_FETCH_DEPTH);
    const cw_queue_entry *entries = turn ? cw_lp_object(lp, cw_turn_index(*turn))->pending.entries : NULL;
    if (entries)
        cw_prefetch_lines(entries, CW_QUEUE_LINES);
}

/* A packet's receivers are fetched together, one link of the chain in each stage. */
static inline void cw_prefetch_receiver(const cw_address *address, int stage)
{
    const cw_event_queue *queue = stage ? &address->object->pending : NULL;
    if (stage < 2) {
        cw_prefetch_lines(stage ? (const void *)queue : address, 1);
    } else if (queue->count) {
        cw_prefetch_lines(queue->entries, 1);
        cw_prefetch_lines(queue->entries + queue->count / 2, 1);
        cw_prefetch_lines(queue->entries + queue->count, 1);
    }
}

/* Once the running object has been rescheduled. */
static inline void cw_prefetch_upcoming(const cw_lp *lp, const cw_object *running)
{
    if (lp->scheduler.count > CW_FEW_OBJECTS)
        cw_prefetch_distant(lp, running->index);
    if (running->type->prefetch && running->pending.count)
        cw_prefetch_lines(running->pending.entries[0].letter, 2);
    const cw_turn *turn = lp->scheduler.root;
    const cw_object *next = turn && turn->ns < CW_NEVER ? cw_lp_object(lp, cw_turn_index(*turn)) : NULL;
    if (!next || !next->pending.count)
        return;
    if (next->type->prefetch) {
        const cw_event event = cw_event_of(next->pending.entries[0].letter);
        next->type->prefetch(next->user, &event);
    } else {
        cw_prefetch_lines(next->pending.entries[0].letter, 2);
    }
}

#endif
