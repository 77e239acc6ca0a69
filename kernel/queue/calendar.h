/* All pending events of an LP in one queue, at a cost that does not grow with their number.
 *
 * A far event is thrown unsorted into the bucket for the first digit in which its time differs from a base time. The
 * earliest bucket is split by its next digit until it is small, and then sorted into the near events, with as many
 * further buckets as fit. An event that comes too late for its bucket goes into a heap. */
#ifndef KERNEL_QUEUE_CALENDAR_H
#define KERNEL_QUEUE_CALENDAR_H

#include "kernel/queue/event_heap.h"

enum { CW_DIGIT_BITS = 6, CW_DIGITS = 11, CW_PAGE_ENTRIES = 31 };

typedef struct cw_calendar_page cw_calendar_page;
struct cw_calendar_page {
    cw_calendar_page *next; /* which is full */
    cw_queue_entry entries[CW_PAGE_ENTRIES];
};

/* The counts are kept here, so that adding to a page or sizing up a bucket need not wait for memory. */
typedef struct {
    cw_calendar_page *pages;
    uint32_t in_first_page, page_count;
} cw_calendar_bucket;

/* All zero is empty. Its pages belong to the pool. */
typedef struct {
    const cw_queue_entry *near, *near_end;
    cw_event_heap late;
    uint64_t far_from_ns; /* no near or late event is as late as this, and no far one is earlier */
    uint64_t base_ns, far_count;
    cw_buffer near_room;
    uint64_t occupied[CW_DIGITS]; /* a bit for each bucket */
    cw_calendar_bucket buckets[CW_DIGITS][1 << CW_DIGIT_BITS];
} cw_calendar;

/* These two return false when memory runs out, and may then have lost events. */
bool cw_calendar_add(cw_calendar *calendar, cw_pool *pool, cw_queue_key key, void *item);
/* Brings the earliest far events near. Only for when cw_calendar_first has none. */
bool cw_calendar_turn_page(cw_calendar *calendar, cw_pool *pool);
void cw_calendar_visit(const cw_calendar *calendar, cw_entry_visitor *visit, void *user);
void cw_calendar_release(cw_calendar *calendar);

/* The earliest event, or NULL if all are far. */
static inline const cw_queue_entry *cw_calendar_first(const cw_calendar *calendar)
{
    const cw_queue_entry *late = cw_heap_first(&calendar->late), *near = calendar->near;
    return near == calendar->near_end || (late && cw_key_precedes(late->key, near->key)) ? late : near;
}

/* `first` is what cw_calendar_first has just given. */
static inline void cw_calendar_remove(cw_calendar *calendar, const cw_queue_entry *first)
{
    if (first == calendar->late.entries)
        cw_heap_pop(&calendar->late);
    else
        calendar->near++;
}

#endif
