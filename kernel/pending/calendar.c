#include "kernel/pending/calendar.h"

#include <string.h>

#include "kernel/pending/booking_sort.h"
#include "statesave/buffer.h"

/* For so few events the heap is quicker. */
enum { FEW = 24, CROWDED_HEAP = 2 * FEW };
/* A bucket is sorted once it fits the cache, and holds so small a share that few new events fall within it. */
enum { MOST_SORTED = 1024, SORTED_ONE_IN = 8 };
enum { BUCKETS = 1 << CW_DIGIT_BITS };

static inline bool add_far(cw_calendar *calendar, cw_recycler *recycler, cw_turn turn, cw_letter *letter)
{
    const unsigned digit = (63U - (unsigned)__builtin_clzll((turn.ns ^ calendar->base_ns) | 1)) / CW_DIGIT_BITS;
    const unsigned bucket = (unsigned)(turn.ns >> digit * CW_DIGIT_BITS) % BUCKETS;
    cw_calendar_page *page = calendar->buckets[digit][bucket];
    if (!page || page->count == CW_PAGE_BOOKINGS) {
        cw_calendar_page *fresh = cw_recycler_take(recycler, sizeof *fresh);
        if (!fresh)
            return false;
        fresh->next = page;
        fresh->count = 0;
        calendar->buckets[digit][bucket] = page = fresh;
        calendar->occupied[digit] |= UINT64_C(1) << bucket;
    }
    page->bookings[page->count++] = (cw_booking){turn, letter};
    calendar->far_count++;
    return true;
}

static inline bool add_all_far(cw_calendar *calendar, cw_recycler *recycler, const cw_booking *bookings, size_t count)
{
    bool ok = true;
    for (size_t i = 0; i < count; i++)
        ok &= add_far(calendar, recycler, bookings[i].turn, bookings[i].letter);
    return ok;
}

static cw_calendar_page *free_page(cw_calendar *calendar, cw_recycler *recycler, cw_calendar_page *page)
{
    cw_calendar_page *next = page->next;
    calendar->far_count -= page->count;
    cw_recycler_give(recycler, page, sizeof *page);
    return next;
}

/* Moves the pages' events to the buckets that the present base gives them. */
static bool scatter(cw_calendar *calendar, cw_recycler *recycler, cw_calendar_page *pages)
{
    bool ok = true;
    for (; pages; pages = free_page(calendar, recycler, pages))
        ok &= add_all_far(calendar, recycler, pages->bookings, pages->count);
    return ok;
}

typedef struct {
    cw_calendar_page *pages; /* NULL if no event was far */
    uint64_t from_ns, width_ns;
} span;

static span take_first_bucket(cw_calendar *calendar)
{
    for (unsigned digit = 0; digit < CW_DIGITS; digit++) {
        if (!calendar->occupied[digit])
            continue;
        const unsigned bucket = (unsigned)__builtin_ctzll(calendar->occupied[digit]), shift = digit * CW_DIGIT_BITS;
        const uint64_t from_ns = (calendar->base_ns >> shift >> CW_DIGIT_BITS << CW_DIGIT_BITS | bucket) << shift;
        const span taken = {calendar->buckets[digit][bucket], from_ns, UINT64_C(1) << shift};
        calendar->buckets[digit][bucket] = NULL;
        calendar->occupied[digit] &= calendar->occupied[digit] - 1;
        return taken;
    }
    return (span){0};
}

/* Empties every bucket into one list, of which any page may be partly filled. */
static cw_calendar_page *take_all_pages(cw_calendar *calendar)
{
    cw_calendar_page *all = NULL, **end = &all;
    while ((*end = take_first_bucket(calendar).pages))
        while (*end)
            end = &(*end)->next;
    return all;
}

/* The near events reach too far, as after a lull or a long rollback, so all become far again. */
static __attribute__((noinline)) bool start_afresh(cw_calendar *calendar, cw_recycler *recycler)
{
    cw_calendar_page *pages = take_all_pages(calendar);
    calendar->base_ns = calendar->far_from_ns = 0;
    const bool ok = scatter(calendar, recycler, pages) &&
                    add_all_far(calendar, recycler, calendar->near, (size_t)(calendar->near_end - calendar->near)) &&
                    add_all_far(calendar, recycler, calendar->late.bookings, calendar->late.count);
    calendar->near = calendar->near_end;
    calendar->late.count = 0;
    return ok;
}

static __attribute__((noinline)) bool add_late(cw_calendar *calendar, cw_recycler *recycler, cw_turn turn,
                                               cw_letter *letter)
{
    if (!cw_heap_push(&calendar->late, recycler, turn, letter))
        return false;
    /* Waiting until the heap holds half of all events keeps the cost of starting afresh constant for each. */
    const uint64_t others = calendar->far_count + (uint64_t)(calendar->near_end - calendar->near);
    return calendar->late.count <= CROWDED_HEAP + others || start_afresh(calendar, recycler);
}

bool cw_calendar_add(cw_calendar *calendar, cw_recycler *recycler, cw_turn turn, cw_letter *letter)
{
    return turn.ns < calendar->far_from_ns ? add_late(calendar, recycler, turn, letter)
                                           : add_far(calendar, recycler, turn, letter);
}

static size_t count_bookings(const cw_calendar_page *pages, size_t enough)
{
    size_t count = 0;
    for (; pages && count <= enough; pages = pages->next)
        count += pages->count;
    return count;
}

static bool bring_near(cw_calendar *calendar, cw_recycler *recycler, cw_calendar_page *pages, uint64_t until_ns)
{
    const size_t count = count_bookings(pages, SIZE_MAX);
    if (!cw_buffer_reserve(&calendar->near_room, 2 * count * sizeof(cw_booking)))
        return false;
    cw_booking *sorted = calendar->near_room.data, *unsorted = sorted + count;
    for (cw_booking *end = unsorted; pages; pages = free_page(calendar, recycler, pages))
        end = mempcpy(end, pages->bookings, pages->count * sizeof *end);
    cw_sort_bookings(sorted, unsorted, count);
    calendar->near = sorted;
    calendar->near_end = sorted + count;
    calendar->far_from_ns = until_ns;
    return true;
}

bool cw_calendar_turn_page(cw_calendar *calendar, cw_recycler *recycler)
{
    if (calendar->far_count <= FEW)
        return !calendar->far_count || bring_near(calendar, recycler, take_all_pages(calendar), UINT64_MAX);
    const uint64_t share = FEW + calendar->far_count / SORTED_ONE_IN, most = share < MOST_SORTED ? share : MOST_SORTED;
    for (;;) {
        const span first = take_first_bucket(calendar);
        if (first.width_ns == 1 || count_bookings(first.pages, most) <= most)
            return bring_near(calendar, recycler, first.pages, first.from_ns + first.width_ns);
        calendar->base_ns = first.from_ns;
        if (!scatter(calendar, recycler, first.pages))
            return false;
    }
}

void cw_calendar_visit(const cw_calendar *calendar, cw_booking_visitor *visit, void *user)
{
    visit(user, calendar->near, (size_t)(calendar->near_end - calendar->near));
    visit(user, calendar->late.bookings, calendar->late.count);
    for (unsigned digit = 0; digit < CW_DIGITS; digit++)
        for (unsigned bucket = 0; bucket < BUCKETS; bucket++)
            for (const cw_calendar_page *page = calendar->buckets[digit][bucket]; page; page = page->next)
                visit(user, page->bookings, page->count);
}

void cw_calendar_release(cw_calendar *calendar)
{
    cw_buffer_release(&calendar->near_room);
}
