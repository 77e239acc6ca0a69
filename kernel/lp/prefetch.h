/* Fetching ahead. Slices visit objects in no order that the cache can guess, and each follows a chain of pointers: the
 * event, the object, the model's own memory. The calendar knows who is coming, so each link is fetched a few slices
 * before the next is needed. */
#ifndef KERNEL_LP_PREFETCH_H
#define KERNEL_LP_PREFETCH_H

#include "kernel/lp/directory.h"

enum { CW_EVENT_FETCH_LEAD = 7, CW_OBJECT_FETCH_LEAD = 4, CW_MODEL_FETCH_LEAD = 1 };

static inline void cw_prefetch_lines(const void *first, size_t lines)
{
#pragma GCC unroll 8
    for (size_t line = 0; line < lines; line++)
        __builtin_prefetch((const char *)first + line * CW_CACHE_LINE);
    /* GCC takes a function that only prefetches for one that does nothing, and drops the call. */
    __asm__ volatile("");
}

/* The undo log is written and collected in order, a few lines for each slice. */
static inline void cw_prefetch_log(const void *at)
{
    enum { LEAD_BYTES = 768, LINES = 4 };
    cw_prefetch_lines((const char *)at + LEAD_BYTES, LINES);
}

/* What is needed to free an event. */
static inline void cw_prefetch_links(const cw_stored_event *event)
{
    if (event) {
        cw_prefetch_lines(&event->envelope.size, 1);
        cw_prefetch_lines(&event->next_sent, 1);
    }
}

static inline void cw_prefetch_added(const cw_kernel *kernel, const cw_queue_entry *next)
{
    const cw_id_slot *added = kernel->added.data;
    cw_prefetch_lines(next[CW_EVENT_FETCH_LEAD].item, 2);
    cw_prefetch_lines(added + cw_key_index(next[CW_EVENT_FETCH_LEAD].key), 1);
    cw_prefetch_lines(added[cw_key_index(next[CW_OBJECT_FETCH_LEAD].key)].pointer,
                      sizeof(cw_object) / CW_CACHE_LINE + 2);
}

static inline void cw_prefetch_model(const cw_kernel *kernel, const cw_queue_entry *entry)
{
    const cw_object *object = cw_find_object(kernel, cw_key_index(entry->key));
    if (!object || !object->type->prefetch)
        return;
    if (cw_is_timer(entry)) {
        kernel->population.prefetch_timer(object->user, cw_timer_of_entry(entry));
    } else if (!((const cw_stored_event *)entry->item)->is_reminder) {
        const cw_event upcoming = cw_event_of(entry->item);
        object->type->prefetch(object->user, &upcoming);
    }
}

/* Many timers are void and take no slice, so this goes through the entries at its own pace. */
static inline void cw_prefetch_members(cw_lp *lp, const cw_queue_entry *next, const cw_queue_entry *end)
{
    const uintptr_t lead = ((uintptr_t)lp->prefetched - (uintptr_t)next) / sizeof *next;
    const cw_queue_entry *entry = next + (lead <= CW_OBJECT_FETCH_LEAD ? lead : 0);
    for (; entry < next + CW_OBJECT_FETCH_LEAD && end - entry > CW_EVENT_FETCH_LEAD; entry++) {
        cw_prefetch_lines(entry[CW_EVENT_FETCH_LEAD].item, 1);
        if (!cw_is_void(entry))
            cw_prefetch_model(lp->kernel, entry);
    }
    lp->prefetched = entry;
}

static inline void cw_prefetch_upcoming(cw_lp *lp)
{
    const cw_queue_entry *next = lp->pending.calendar.near, *end = lp->pending.calendar.near_end;
    if (end - next <= CW_EVENT_FETCH_LEAD)
        return;
    if (lp->kernel->population.count) {
        cw_prefetch_members(lp, next, end);
    } else {
        cw_prefetch_added(lp->kernel, next);
        cw_prefetch_model(lp->kernel, next + CW_MODEL_FETCH_LEAD);
    }
}

#endif
