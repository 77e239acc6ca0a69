/* The pending events of one object: a binary heap whose first entry is never an annihilated event. */
#ifndef KERNEL_EVENT_QUEUE_H
#define KERNEL_EVENT_QUEUE_H

#include "kernel/event.h"

typedef struct {
    cw_time due; /* a copy, so that sifting never touches the events */
    cw_letter *letter;
} cw_queue_entry;

typedef struct {
    cw_queue_entry *entries;
    uint32_t count, capacity, annihilated;
} cw_event_queue;

/* False when memory runs out. */
bool cw_queue_push(cw_event_queue *queue, cw_recycler *recycler, cw_letter *letter);
/* Removes all events of the first time stamp, and links them in the order of a bag. */
cw_letter *cw_queue_take_bag(cw_event_queue *queue, cw_recycler *recycler);
/* The event is freed when it comes first. */
void cw_queue_annihilate(cw_event_queue *queue, cw_recycler *recycler, cw_letter *letter);
cw_letter *cw_queue_find(const cw_event_queue *queue, const cw_envelope *envelope);

static inline cw_time cw_queue_first_time(const cw_event_queue *queue)
{
    return queue->count ? queue->entries[0].due : CW_END_OF_TIME;
}

#endif
