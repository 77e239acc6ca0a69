#include "kernel/pending/event_heap.h"

#include <string.h>

static inline void sift_up(cw_booking *bookings, size_t hole, cw_booking booking)
{
    for (; hole && cw_turn_precedes(booking.turn, bookings[(hole - 1) / 2].turn); hole = (hole - 1) / 2)
        bookings[hole] = bookings[(hole - 1) / 2];
    bookings[hole] = booking;
}

static __attribute__((noinline)) bool grow(cw_event_heap *heap, cw_recycler *recycler)
{
    const size_t capacity = (size_t)heap->capacity + heap->capacity / 2 + 8;
    cw_booking *bookings = capacity <= UINT32_MAX ? cw_recycler_take(recycler, capacity * sizeof *bookings) : NULL;
    if (!bookings)
        return false;
    if (heap->count)
        memcpy(bookings, heap->bookings, heap->count * sizeof *bookings);
    cw_recycler_give(recycler, heap->bookings, heap->capacity * sizeof *bookings);
    heap->bookings = bookings;
    heap->capacity = (uint32_t)capacity;
    return true;
}

bool cw_heap_push(cw_event_heap *heap, cw_recycler *recycler, cw_turn turn, cw_letter *letter)
{
    if (heap->count == heap->capacity && !grow(heap, recycler))
        return false;
    sift_up(heap->bookings, heap->count++, (cw_booking){turn, letter});
    return true;
}

/* The hole sinks to a leaf before the last booking rises into it, so no branch on the way down is hard to predict. */
void cw_heap_pop(cw_event_heap *heap)
{
    cw_booking *bookings = heap->bookings;
    const size_t count = --heap->count;
    size_t hole = 0;
    for (size_t child = 1; child + 1 < count; child = 2 * hole + 1) {
        child += cw_turn_precedes(bookings[child + 1].turn, bookings[child].turn);
        bookings[hole] = bookings[child];
        hole = child;
    }
    if (2 * hole + 2 == count) {
        bookings[hole] = bookings[count - 1];
        hole = count - 1;
    }
    if (count)
        sift_up(bookings, hole, bookings[count]);
}
