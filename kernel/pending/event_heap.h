/* A binary heap of pending events. */
#ifndef KERNEL_PENDING_EVENT_HEAP_H
#define KERNEL_PENDING_EVENT_HEAP_H

#include "kernel/pending/turn.h"

/* All zero is empty. Its memory belongs to the recycler. */
typedef struct {
    cw_booking *bookings; /* the first is the earliest */
    uint32_t count, capacity;
} cw_event_heap;

/* False when memory runs out. */
bool cw_heap_push(cw_event_heap *heap, cw_recycler *recycler, cw_turn turn, cw_letter *letter);
void cw_heap_pop(cw_event_heap *heap);

static inline const cw_booking *cw_heap_first(const cw_event_heap *heap)
{
    return heap->count ? heap->bookings : NULL;
}

#endif
