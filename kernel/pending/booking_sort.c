/* A distribution sort: bookings are dealt into about as many bins of equal width, and insertion does the rest. */
#include "kernel/pending/booking_sort.h"

#include <string.h>

enum { FEW = 12, MOST_BIN_BITS = 10 };

/* The part of a turn that is dealt by: its time, or the rest of it where all times are equal. */
typedef enum { BY_NS, BY_STEP_AND_INDEX } sort_key;

static inline uint64_t key_of(const cw_booking *booking, sort_key key)
{
    return key == BY_NS ? booking->turn.ns : booking->turn.step_and_index;
}

static int bit_length(uint64_t number)
{
    return 64 - __builtin_clzll(number);
}

static void sort_by_insertion(cw_booking *bookings, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        if (!cw_turn_precedes(bookings[i].turn, bookings[i - 1].turn))
            continue;
        const cw_booking moved = bookings[i];
        size_t hole = i;
        do
            bookings[hole] = bookings[hole - 1];
        while (--hole && cw_turn_precedes(moved.turn, bookings[hole - 1].turn));
        bookings[hole] = moved;
    }
}

/* Leaves every booking among the few nearest its place. False, with nothing done, if all keys are equal. */
static inline __attribute__((always_inline)) bool deal(cw_booking *restrict sorted, cw_booking *restrict unsorted,
                                                       size_t count, sort_key key)
{
    uint64_t least = UINT64_MAX, most = 0;
    for (size_t i = 0; i < count; i++) {
        least = key_of(unsorted + i, key) < least ? key_of(unsorted + i, key) : least;
        most = key_of(unsorted + i, key) > most ? key_of(unsorted + i, key) : most;
    }
    if (least == most)
        return false;
    const int bin_bits = bit_length(count) < MOST_BIN_BITS ? bit_length(count) + 1 : MOST_BIN_BITS;
    const int shift = bit_length(most - least) > bin_bits ? bit_length(most - least) - bin_bits : 0;
    const size_t bins = ((most - least) >> shift) + 1;
    size_t ends[1 << MOST_BIN_BITS], fullest = 0;
    memset(ends, 0, bins * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[(key_of(unsorted + i, key) - least) >> shift]++;
    for (size_t bin = 0, start = 0; bin < bins; bin++) {
        const size_t size = ends[bin];
        fullest = size > fullest ? size : fullest;
        ends[bin] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        sorted[ends[(key_of(unsorted + i, key) - least) >> shift]++] = unsorted[i];
    for (size_t bin = 0, start = 0; fullest > FEW && bin < bins; start = ends[bin++]) {
        if (ends[bin] - start > FEW) {
            memcpy(unsorted, sorted + start, (ends[bin] - start) * sizeof *sorted);
            cw_sort_bookings(sorted + start, unsorted, ends[bin] - start);
        }
    }
    return true;
}

void cw_sort_bookings(cw_booking *restrict sorted, cw_booking *restrict unsorted, size_t count)
{
    if (count <= FEW || !(deal(sorted, unsorted, count, BY_NS) || deal(sorted, unsorted, count, BY_STEP_AND_INDEX)))
        memcpy(sorted, unsorted, count * sizeof *sorted);
    sort_by_insertion(sorted, count);
}
