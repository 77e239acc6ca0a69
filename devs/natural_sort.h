/* A stable merge sort of pointers that starts from the runs already in order, and so is linear on sorted input. */
#ifndef DEVS_NATURAL_SORT_H
#define DEVS_NATURAL_SORT_H

#include <stdbool.h>
#include <stddef.h>

typedef bool cw_precedes(const void *a, const void *b);

static inline __attribute__((always_inline)) size_t cw_end_of_run(const void **items, size_t first, size_t count,
                                                                  cw_precedes *precedes)
{
    size_t end = first + (first < count);
    while (end < count && !precedes(items[end], items[end - 1]))
        end++;
    return end;
}

/* `items` has room for twice `count`. Returns the half that holds the result. Inlining makes `precedes` direct. */
static inline __attribute__((always_inline)) const void **cw_natural_sort(const void **items, size_t count,
                                                                          cw_precedes *precedes)
{
    const void **from = items, **to = items + count;
    for (bool sorted = cw_end_of_run(from, 0, count, precedes) == count; !sorted;) {
        sorted = true;
        for (size_t out = 0; out < count;) {
            const size_t first = out, middle = cw_end_of_run(from, out, count, precedes);
            const size_t end = cw_end_of_run(from, middle, count, precedes);
            for (size_t left = out, right = middle; out < end; out++) {
                const bool take_right = left == middle || (right < end && precedes(from[right], from[left]));
                to[out] = from[take_right ? right++ : left++];
            }
            sorted = sorted && (!first || !precedes(to[first], to[first - 1]));
        }
        const void **swapped = from;
        from = to;
        to = swapped;
    }
    return from;
}

#endif
