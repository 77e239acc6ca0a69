#include "kernel/event_queue.h"

#include <string.h>

static inline bool earlier(cw_queue_entry a, cw_queue_entry b)
{
    return cw_time_before(a.due, b.due);
}

static inline void sift_up(cw_queue_entry *entries, size_t hole, cw_queue_entry entry)
{
    for (; hole && earlier(entry, entries[(hole - 1) / 2]); hole = (hole - 1) / 2)
        entries[hole] = entries[(hole - 1) / 2];
    entries[hole] = entry;
}

static __attribute__((noinline)) bool grow(cw_event_queue *queue, cw_recycler *recycler)
{
    const size_t capacity = (size_t)queue->capacity + queue->capacity / 2 + 8;
    cw_queue_entry *entries = capacity <= UINT32_MAX ? cw_recycler_take(recycler, capacity * sizeof *entries) : NULL;
    if (!entries)
        return false;
    if (queue->count)
        memcpy(entries, queue->entries, queue->count * sizeof *entries);
    cw_recycler_give(recycler, queue->entries, queue->capacity * sizeof *entries);
    queue->entries = entries;
    queue->capacity = (uint32_t)capacity;
    return true;
}

bool cw_queue_push(cw_event_queue *queue, cw_recycler *recycler, cw_letter *letter)
{
    if (queue->count == queue->capacity && !grow(queue, recycler))
        return false;
    letter->status = CW_EVENT_PENDING;
    sift_up(queue->entries, queue->count++, (cw_queue_entry){cw_due(&letter->envelope), letter});
    return true;
}

/* The hole sinks to a leaf before the last entry rises into it, which takes no unpredictable branch on the way down. */
static inline cw_letter *pop(cw_event_queue *queue)
{
    cw_queue_entry *entries = queue->entries;
    cw_letter *first = entries[0].letter;
    const size_t count = --queue->count;
    size_t hole = 0;
    for (size_t child = 1; child + 1 < count; child = 2 * hole + 1) {
        child += earlier(entries[child + 1], entries[child]);
        entries[hole] = entries[child];
        hole = child;
    }
    if (2 * hole + 2 == count) {
        entries[hole] = entries[count - 1];
        hole = count - 1;
    }
    if (count)
        sift_up(entries, hole, entries[count]);
    return first;
}

static void drop_annihilated(cw_event_queue *queue, cw_recycler *recycler)
{
    for (; queue->annihilated && queue->entries[0].letter->status == CW_EVENT_ANNIHILATED; queue->annihilated--)
        cw_letter_free(recycler, pop(queue));
}

static bool precedes_in_bag(const cw_envelope *a, const cw_envelope *b)
{
    if (a->sender != b->sender)
        return a->sender < b->sender;
    if (!cw_time_equal(cw_sent_at(a), cw_sent_at(b)))
        return cw_time_before(cw_sent_at(a), cw_sent_at(b));
    return a->sequence < b->sequence;
}

/* Merge sort of the first `count` events of `*list`, which moves past them. */
static cw_letter *sort_bag(cw_letter **list, size_t count)
{
    cw_letter *sorted = *list;
    if (count == 1) {
        *list = sorted->next_in_bag;
        sorted->next_in_bag = NULL;
        return sorted;
    }
    cw_letter *left = sort_bag(list, count / 2), *right = sort_bag(list, count - count / 2), **end = &sorted;
    while (left && right) {
        cw_letter **least = precedes_in_bag(&right->envelope, &left->envelope) ? &right : &left;
        *end = *least;
        end = &(*least)->next_in_bag;
        *least = *end;
    }
    *end = left ? left : right;
    return sorted;
}

cw_letter *cw_queue_take_bag(cw_event_queue *queue, cw_recycler *recycler)
{
    const cw_time time = cw_queue_first_time(queue);
    cw_letter *bag = NULL;
    size_t count = 0;
    do {
        cw_letter *letter = pop(queue);
        letter->status = CW_EVENT_PROCESSED;
        letter->next_in_bag = bag;
        bag = letter;
        count++;
        if (queue->annihilated)
            drop_annihilated(queue, recycler);
    } while (cw_time_equal(cw_queue_first_time(queue), time));
    return count == 1 ? bag : sort_bag(&bag, count);
}

void cw_queue_annihilate(cw_event_queue *queue, cw_recycler *recycler, cw_letter *letter)
{
    letter->status = CW_EVENT_ANNIHILATED;
    queue->annihilated++;
    drop_annihilated(queue, recycler);
}

cw_letter *cw_queue_find(const cw_event_queue *queue, const cw_envelope *envelope)
{
    /* From the back, where events that came lately tend to be. */
    for (uint32_t i = queue->count; i-- > 0;) {
        cw_letter *letter = queue->entries[i].letter;
        if (queue->entries[i].due.ns == envelope->ns && letter->status == CW_EVENT_PENDING &&
            cw_same_event(&letter->envelope, envelope))
            return letter;
    }
    return NULL;
}
