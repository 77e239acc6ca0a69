#include "kernel/queue/pending.h"

#include <stdlib.h>

#include "kernel/queue/event_sort.h"

void cw_pending_init(cw_pending *pending, cw_pool *pool, const cw_kernel_options *options)
{
    pending->pool = pool;
    pending->kind = options->scheduler;
    pending->tree_base = options->tree_base;
}

void cw_pending_release(cw_pending *pending)
{
    free(pending->heaps);
    cw_id_map_release(&pending->heap_of);
    cw_scheduler_release(&pending->scheduler);
    cw_calendar_release(&pending->calendar);
    cw_buffer_release(&pending->timers);
}

uint64_t cw_pending_requests(const cw_pending *pending)
{
    return pending->earlier_requests +
           (pending->scheduler.kind == CW_SCHEDULER_STANDARD ? pending->scheduler.standard.requests : 0);
}

static void reschedule(cw_pending *pending, uint32_t index)
{
    const cw_queue_entry *first = cw_heap_first(&pending->heaps[index]);
    cw_scheduler_set(&pending->scheduler, index, first ? cw_key_time(first->key) : CW_END_OF_TIME);
}

/* A scheduler's cost goes with its size, so it grows by little. */
static bool enlarge_scheduler(cw_pending *pending)
{
    const uint32_t used = pending->scheduler.count, count = used + used / 16 + 1;
    cw_event_heap *heaps = realloc(pending->heaps, count * sizeof *heaps);
    if (!heaps)
        return false;
    memset(heaps + used, 0, (count - used) * sizeof *heaps);
    pending->heaps = heaps;
    pending->earlier_requests = cw_pending_requests(pending);
    cw_scheduler_release(&pending->scheduler);
    if (!cw_scheduler_init(&pending->scheduler, pending->kind, pending->tree_base, count))
        return false;
    for (uint32_t index = 0; index < used; index++)
        reschedule(pending, index);
    return true;
}

static cw_id_slot *add_object(cw_pending *pending, cw_object_id object)
{
    const uint32_t index = pending->heap_of.count;
    pending->out_of_memory =
        pending->out_of_memory || (index == pending->scheduler.count && !enlarge_scheduler(pending));
    cw_id_slot *slot = pending->out_of_memory ? NULL : cw_id_map_claim(&pending->heap_of, object);
    if (slot)
        slot->number = index;
    if (slot && pending->kind == CW_SCHEDULER_STANDARD)
        pending->scheduler.standard.count = index + 1;
    return slot;
}

bool cw_pending_enrol(cw_pending *pending, cw_object_id object)
{
    return pending->kind != CW_SCHEDULER_STANDARD || cw_id_map_find(&pending->heap_of, object) ||
           add_object(pending, object);
}

static __attribute__((noinline)) bool add_to_heap(cw_pending *pending, cw_queue_key key, void *item)
{
    cw_id_slot *slot = cw_id_map_find(&pending->heap_of, cw_key_index(key));
    if (!slot && !(slot = add_object(pending, cw_key_index(key))))
        return false;
    if (pending->out_of_memory || !cw_heap_push(&pending->heaps[slot->number], pending->pool, key, item))
        return false;
    reschedule(pending, slot->number);
    return true;
}

static inline bool add(cw_pending *pending, cw_queue_key key, void *item)
{
    return pending->kind == CW_SCHEDULER_CALENDAR ? cw_calendar_add(&pending->calendar, pending->pool, key, item)
                                                  : add_to_heap(pending, key, item);
}

bool cw_pending_add(cw_pending *pending, cw_stored_event *event)
{
    event->status = CW_EVENT_PENDING;
    pending->bytes += cw_event_bytes(event);
    return add(pending, cw_key_of(cw_due(&event->envelope), event->envelope.receiver), event);
}

bool cw_pending_add_timer(cw_pending *pending, cw_object_id object, void *timer, cw_time due)
{
    pending->bytes += sizeof(cw_queue_entry);
    return add(pending, cw_key_of(due, object), (char *)timer + 1);
}

static __attribute__((noinline)) const cw_queue_entry *remove_from_heap(cw_pending *pending, cw_queue_key key)
{
    const uint32_t index = cw_id_map_find(&pending->heap_of, cw_key_index(key))->number;
    cw_heap_pop(&pending->heaps[index]);
    reschedule(pending, index);
    return cw_heap_first(&pending->heaps[index]);
}

/* `first` is the earliest entry. Returns the next that could share its key, or NULL. */
static inline const cw_queue_entry *remove_first(cw_pending *pending, const cw_queue_entry *first)
{
    pending->bytes -= cw_is_timer(first) ? sizeof *first : cw_event_bytes(first->item);
    if (pending->heaps)
        return remove_from_heap(pending, first->key);
    cw_calendar_remove(&pending->calendar, first);
    return cw_calendar_first(&pending->calendar);
}

static inline void drop(cw_pending *pending, const cw_queue_entry *entry)
{
    if (cw_is_timer(entry))
        pending->timers_dropped++;
    else
        cw_event_free(pending->pool, entry->item);
}

static const cw_queue_entry *find_first(cw_pending *pending)
{
    if (pending->out_of_memory)
        return NULL;
    if (pending->heaps)
        return cw_heap_first(&pending->heaps[cw_key_index(cw_scheduler_first(&pending->scheduler))]);
    if (!cw_calendar_first(&pending->calendar) && !cw_calendar_turn_page(&pending->calendar, pending->pool))
        pending->out_of_memory = true;
    return cw_calendar_first(&pending->calendar);
}

const cw_queue_entry *cw_pending_first(cw_pending *pending)
{
    static const cw_queue_entry none = {{CW_NEVER, 0}, NULL};
    for (const cw_queue_entry *first; (first = find_first(pending));) {
        if (!cw_is_void(first))
            return first;
        const cw_queue_entry removed = *first;
        remove_first(pending, first);
        drop(pending, &removed);
    }
    return &none;
}

static int compare_addresses(const void *left, const void *right)
{
    const uintptr_t a = (uintptr_t) * (void *const *)left, b = (uintptr_t) * (void *const *)right;
    return (a > b) - (a < b);
}

/* A rollback may have queued a timer twice. Returns how many differ. */
static size_t sort_timers(void **timers, size_t count)
{
    size_t distinct = 0;
    if (count > 1)
        qsort(timers, count, sizeof *timers, compare_addresses);
    for (size_t i = 0; i < count; i++)
        if (!distinct || timers[i] != timers[distinct - 1])
            timers[distinct++] = timers[i];
    return distinct;
}

static __attribute__((noinline)) cw_bag fill_bag(cw_pending *pending, cw_queue_entry entry, const cw_queue_entry *next)
{
    cw_stored_event *events = NULL;
    size_t count = 0;
    for (pending->timers.size = 0;; entry = *next, next = remove_first(pending, next)) {
        if (cw_is_void(&entry)) {
            drop(pending, &entry);
        } else if (cw_is_timer(&entry)) {
            void *timer = cw_timer_of_entry(&entry);
            pending->out_of_memory |= !cw_buffer_append(&pending->timers, &timer, sizeof timer);
        } else {
            cw_stored_event *event = entry.item;
            event->status = CW_EVENT_PROCESSED;
            event->next_in_bag = events;
            events = event;
            count++;
        }
        if (!next || !cw_same_key(next->key, entry.key))
            break;
    }
    return (cw_bag){count ? cw_sort_events(&events, count, CW_LINKED_IN_BAG) : NULL, pending->timers.data,
                    sort_timers(pending->timers.data, CW_COUNT(pending->timers, void *))};
}

cw_bag cw_pending_take_bag(cw_pending *pending, const cw_queue_entry *first)
{
    const cw_queue_entry entry = *first, *next = remove_first(pending, first);
    if (next && cw_same_key(next->key, entry.key))
        return fill_bag(pending, entry, next);
    if (cw_is_timer(&entry)) {
        pending->lone_timer = cw_timer_of_entry(&entry);
        return (cw_bag){NULL, &pending->lone_timer, 1};
    }
    cw_stored_event *event = entry.item;
    event->status = CW_EVENT_PROCESSED;
    event->next_in_bag = NULL;
    return (cw_bag){.events = event};
}

void cw_pending_sweep(cw_pending *pending, cw_bag_filter *keeps, void *user)
{
    cw_stored_event *events = NULL;
    cw_buffer timers = {0};
    bool ok = true;
    for (const cw_queue_entry *first; (first = cw_pending_first(pending))->item;) {
        const cw_queue_key key = first->key;
        const cw_bag bag = cw_pending_take_bag(pending, first);
        if (!keeps(user, key, &bag))
            continue;
        for (cw_stored_event *event = bag.events, *next; event; event = next) {
            next = event->next_in_bag;
            event->next_in_bag = events;
            events = event;
        }
        for (size_t i = 0; i < bag.timer_count; i++)
            ok &= cw_buffer_append(&timers, &(cw_queue_entry){key, bag.timers[i]}, sizeof(cw_queue_entry));
    }
    for (; events; events = events->next_in_bag)
        ok &= cw_pending_add(pending, events);
    const cw_queue_entry *kept = timers.data;
    for (size_t i = 0; i < CW_COUNT(timers, cw_queue_entry); i++)
        ok &= cw_pending_add_timer(pending, cw_key_index(kept[i].key), kept[i].item, cw_key_time(kept[i].key));
    cw_buffer_release(&timers);
    pending->bytes_after_sweep = pending->bytes;
    pending->out_of_memory |= !ok;
}
