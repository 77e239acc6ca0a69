#include "kernel/queue/calendar.h"

#include <string.h>

#include "kernel/queue/entry_sort.h"
#include "statesave/layer.h"

/* For so few events the heap is quicker. */
enum { FEW = 24, CROWDED_HEAP = 2 * FEW };
/* A bucket is sorted once it fits the cache, and holds so small a share that few new events fall within it. */
enum { MOST_SORTED = 1024, SORTED_ONE_IN = 8 };
enum { BUCKETS = 1 << CW_DIGIT_BITS };

static inline bool add_far(cw_calendar *calendar, cw_pool *pool, cw_queue_key key, void *item)
{
    const unsigned digit = (63U - (unsigned)__builtin_clzll((key.ns ^ calendar->base_ns) | 1)) / CW_DIGIT_BITS;
    const unsigned index = (unsigned)(key.ns >> digit * CW_DIGIT_BITS) % BUCKETS;
    cw_calendar_bucket *bucket = &calendar->buckets[digit][index];
    if (!bucket->pages || bucket->in_first_page == CW_PAGE_ENTRIES) {
        cw_calendar_page *fresh = cw_pool_take(pool, sizeof *fresh);
        if (!fresh)
            return false;
        fresh->next = bucket->pages;
        *bucket = (cw_calendar_bucket){fresh, 0, bucket->page_count + 1};
        calendar->occupied[digit] |= UINT64_C(1) << index;
    }
    bucket->pages->entries[bucket->in_first_page++] = (cw_queue_entry){key, item};
    calendar->far_count++;
    return true;
}

static inline bool add_all_far(cw_calendar *calendar, cw_pool *pool, const cw_queue_entry *entries, size_t count)
{
    bool ok = true;
    for (size_t i = 0; i < count; i++)
        ok &= add_far(calendar, pool, entries[i].key, entries[i].item);
    return ok;
}

static size_t count_entries(const cw_calendar_bucket *bucket)
{
    return (size_t)(bucket->page_count - 1) * CW_PAGE_ENTRIES + bucket->in_first_page;
}

static void free_first_page(cw_calendar *calendar, cw_pool *pool, cw_calendar_bucket *bucket)
{
    cw_calendar_page *page = bucket->pages;
    calendar->far_count -= bucket->in_first_page;
    *bucket = (cw_calendar_bucket){page->next, CW_PAGE_ENTRIES, bucket->page_count - 1};
    cw_pool_give(pool, page, sizeof *page);
}

/* Moves the events to the buckets that the present base gives them. */
static bool scatter(cw_calendar *calendar, cw_pool *pool, cw_calendar_bucket bucket)
{
    bool ok = true;
    for (; bucket.pages; free_first_page(calendar, pool, &bucket))
        ok &= add_all_far(calendar, pool, bucket.pages->entries, bucket.in_first_page);
    return ok;
}

typedef struct {
    cw_calendar_bucket *bucket; /* NULL if no event is far */
    unsigned digit;
    uint64_t from_ns, width_ns;
} bucket_range;

static inline bucket_range first_bucket(cw_calendar *calendar)
{
    for (unsigned digit = 0; digit < CW_DIGITS; digit++) {
        if (!calendar->occupied[digit])
            continue;
        const unsigned index = (unsigned)__builtin_ctzll(calendar->occupied[digit]), shift = digit * CW_DIGIT_BITS;
        const uint64_t from_ns = (calendar->base_ns >> shift >> CW_DIGIT_BITS << CW_DIGIT_BITS | index) << shift;
        return (bucket_range){&calendar->buckets[digit][index], digit, from_ns, UINT64_C(1) << shift};
    }
    return (bucket_range){0};
}

static inline cw_calendar_bucket take_bucket(cw_calendar *calendar, bucket_range first)
{
    const cw_calendar_bucket taken = *first.bucket;
    *first.bucket = (cw_calendar_bucket){0};
    calendar->occupied[first.digit] &= calendar->occupied[first.digit] - 1;
    return taken;
}

/* The near events reach too far, as after a lull or a long rollback, so all become far again. */
static __attribute__((noinline)) bool start_afresh(cw_calendar *calendar, cw_pool *pool)
{
    cw_calendar_bucket taken[CW_DIGITS * BUCKETS];
    size_t count = 0;
    for (bucket_range first; (first = first_bucket(calendar)).bucket;)
        taken[count++] = take_bucket(calendar, first);
    calendar->base_ns = calendar->far_from_ns = 0;
    bool ok = add_all_far(calendar, pool, calendar->near, (size_t)(calendar->near_end - calendar->near)) &&
              add_all_far(calendar, pool, calendar->late.entries, calendar->late.count);
    for (size_t i = 0; i < count; i++)
        ok &= scatter(calendar, pool, taken[i]);
    calendar->near = calendar->near_end;
    calendar->late.count = 0;
    return ok;
}

static __attribute__((noinline)) bool add_late(cw_calendar *calendar, cw_pool *pool, cw_queue_key key, void *item)
{
    if (!cw_heap_push(&calendar->late, pool, key, item))
        return false;
    /* Waiting until the heap holds half of all events keeps the cost of starting afresh constant for each. */
    const uint64_t others = calendar->far_count + (uint64_t)(calendar->near_end - calendar->near);
    return calendar->late.count <= CROWDED_HEAP + others || start_afresh(calendar, pool);
}

bool cw_calendar_add(cw_calendar *calendar, cw_pool *pool, cw_queue_key key, void *item)
{
    return key.ns < calendar->far_from_ns ? add_late(calendar, pool, key, item) : add_far(calendar, pool, key, item);
}

/* Takes the first bucket, and the next ones for as long as all have no more than `most` events. Those who run the
 * events fetch ahead only among the near ones, and a bucket that has been split may hold very few. */
static bool bring_near(cw_calendar *calendar, cw_pool *pool, bucket_range first, size_t most)
{
    const size_t room = count_entries(first.bucket) > most ? count_entries(first.bucket) : most;
    if (!cw_buffer_reserve(&calendar->near_room, 2 * room * sizeof(cw_queue_entry)))
        return false;
    cw_queue_entry *sorted = calendar->near_room.data, *unsorted = sorted + room;
    size_t count = 0;
    for (; first.bucket && count + count_entries(first.bucket) <= room; first = first_bucket(calendar)) {
        for (cw_calendar_bucket taken = take_bucket(calendar, first); taken.pages;
             free_first_page(calendar, pool, &taken))
            for (uint32_t i = 0; i < taken.in_first_page; i++)
                unsorted[count++] = taken.pages->entries[i];
        calendar->far_from_ns = first.from_ns + first.width_ns;
    }
    cw_sort_entries(sorted, unsorted, count);
    calendar->near = sorted;
    calendar->near_end = sorted + count;
    return true;
}

bool cw_calendar_turn_page(cw_calendar *calendar, cw_pool *pool)
{
    if (!calendar->far_count)
        return true;
    if (calendar->far_count <= FEW) {
        const bool ok = bring_near(calendar, pool, first_bucket(calendar), FEW);
        calendar->far_from_ns = UINT64_MAX;
        return ok;
    }
    const uint64_t share = FEW + calendar->far_count / SORTED_ONE_IN, most = share < MOST_SORTED ? share : MOST_SORTED;
    for (;;) {
        const bucket_range first = first_bucket(calendar);
        if (first.width_ns == 1 || count_entries(first.bucket) <= most)
            return bring_near(calendar, pool, first, most / 2);
        calendar->base_ns = first.from_ns;
        if (!scatter(calendar, pool, take_bucket(calendar, first)))
            return false;
    }
}

void cw_calendar_visit(const cw_calendar *calendar, cw_entry_visitor *visit, void *user)
{
    visit(user, calendar->near, (size_t)(calendar->near_end - calendar->near));
    visit(user, calendar->late.entries, calendar->late.count);
    for (unsigned digit = 0; digit < CW_DIGITS; digit++) {
        for (unsigned index = 0; index < BUCKETS; index++) {
            const cw_calendar_bucket *bucket = &calendar->buckets[digit][index];
            for (const cw_calendar_page *page = bucket->pages; page; page = page->next)
                visit(user, page->entries, page == bucket->pages ? bucket->in_first_page : CW_PAGE_ENTRIES);
        }
    }
}

void cw_calendar_release(cw_calendar *calendar)
{
    cw_buffer_release(&calendar->near_room);
}
