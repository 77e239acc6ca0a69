/* The pending events and timers of an LP: all in one calendar, or in a heap for each object with a scheduler over the
 * objects. An annihilated event or a replaced timer stays until it comes first or is swept out, and is then dropped
 * unseen. */
#ifndef KERNEL_QUEUE_PENDING_H
#define KERNEL_QUEUE_PENDING_H

#include "kernel/base/id_map.h"
#include "kernel/queue/calendar.h"
#include "kernel/queue/scheduler.h"

/* What an object gets at one time stamp. */
typedef struct {
    cw_stored_event *events; /* linked through `next_in_bag` */
    void *const *timers;     /* by address */
    size_t timer_count;
} cw_bag;

typedef struct {
    cw_pool *pool;
    cw_scheduler_kind kind;
    uint32_t tree_base;
    uint64_t bytes, bytes_after_sweep;
    uint64_t timers_dropped;
    void *lone_timer;
    cw_buffer timers;   /* of the last bag that had more */
    bool out_of_memory; /* so events may have been lost */
    cw_calendar calendar;
    cw_event_heap *heaps; /* in the order of the objects' first events */
    cw_id_map heap_of;    /* by object */
    cw_scheduler scheduler;
    uint64_t earlier_requests; /* of the standard schedulers that it has outgrown */
} cw_pending;

void cw_pending_init(cw_pending *pending, cw_pool *pool, const cw_kernel_options *options);
void cw_pending_release(cw_pending *pending);
/* Of the standard scheduler. */
uint64_t cw_pending_requests(const cw_pending *pending);
/* These three return false when memory runs out. The standard scheduler asks an enrolled object even if it never gets
 * an event. */
bool cw_pending_enrol(cw_pending *pending, cw_object_id object);
bool cw_pending_add(cw_pending *pending, cw_stored_event *event);
bool cw_pending_add_timer(cw_pending *pending, cw_object_id object, void *timer, cw_time due);
/* The earliest entry, valid until the next call; with none, one at the end of time. Its key's index is its receiver. */
const cw_queue_entry *cw_pending_first(cw_pending *pending);
/* Removes all entries of that key, which cw_pending_first has just given. The timers are valid until the next call. */
cw_bag cw_pending_take_bag(cw_pending *pending, const cw_queue_entry *first);

/* Says whether a bag stays in the queue. If not, it has disposed of the events. */
typedef bool cw_bag_filter(void *user, cw_queue_key key, const cw_bag *bag);

/* Shows every bag to the filter, earliest first, and drops all void entries. */
void cw_pending_sweep(cw_pending *pending, cw_bag_filter *keeps, void *user);

/* Void entries of the far future can pile up. Waiting for the queue to double holds the cost constant for each. */
static inline bool cw_pending_needs_sweep(const cw_pending *pending, uint64_t allowed_bytes)
{
    return pending->bytes > allowed_bytes + 2 * pending->bytes_after_sweep;
}

/* As cw_pending_first, in the usual case that needs no call; else NULL. */
static inline const cw_queue_entry *cw_pending_peek(const cw_pending *pending)
{
    const cw_queue_entry *first = cw_calendar_first(&pending->calendar);
    return first && !cw_is_void(first) ? first : NULL;
}

#endif
