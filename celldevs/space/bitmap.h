/* Sets of cells, one bit for each place in a block's planes. */
#ifndef CELLDEVS_SPACE_BITMAP_H
#define CELLDEVS_SPACE_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kernel/layer.h"

enum { CW_WORD_BITS = 64 };

typedef struct {
    size_t word;
    uint64_t mask;
} cw_masked_word;

static inline uint64_t cw_bit(size_t cell)
{
    return UINT64_C(1) << cell % CW_WORD_BITS;
}

static inline bool cw_has(const uint64_t *set, size_t cell)
{
    return set[cell / CW_WORD_BITS] >> cell % CW_WORD_BITS & 1;
}

static inline void cw_include(uint64_t *set, size_t cell)
{
    set[cell / CW_WORD_BITS] |= cw_bit(cell);
}

static inline void cw_exclude(uint64_t *set, size_t cell)
{
    set[cell / CW_WORD_BITS] &= ~cw_bit(cell);
}

static inline bool cw_is_empty(const uint64_t *set, size_t words)
{
    uint64_t any = 0;
#pragma GCC unroll 8
    for (size_t word = 0; word < words; word++)
        any |= set[word];
    return !any;
}

static inline size_t cw_lowest(uint64_t mask)
{
    return (size_t)__builtin_ctzll(mask);
}

static inline size_t cw_bit_count(uint64_t mask)
{
    return (size_t)__builtin_popcountll(mask);
}

/* The part of the cells from `first` up to `end` that lies in the word of `first`. */
static inline uint64_t cw_run_mask(size_t first, size_t end)
{
    const size_t length = end - first;
    return (length >= CW_WORD_BITS ? UINT64_MAX : (UINT64_C(1) << length) - 1) << first % CW_WORD_BITS;
}

static inline size_t cw_next_word_start(size_t cell)
{
    return (cell | (CW_WORD_BITS - 1)) + 1;
}

static inline void cw_assign_run(uint64_t *set, size_t first, size_t count, bool included)
{
    for (size_t cell = first; cell < first + count; cell = cw_next_word_start(cell)) {
        const uint64_t mask = cw_run_mask(cell, first + count);
        set[cell / CW_WORD_BITS] = (set[cell / CW_WORD_BITS] & ~mask) | (included ? mask : 0);
    }
}

/* Takes the lowest run of cells out of a word's mask, which is not empty, and returns its length. */
static inline size_t cw_take_run(size_t word, uint64_t *mask, size_t *first)
{
    const size_t start = cw_lowest(*mask);
    const uint64_t past_run = *mask + (UINT64_C(1) << start);
    *mask &= past_run;
    *first = word * CW_WORD_BITS + start;
    return (past_run ? cw_lowest(past_run) : CW_WORD_BITS) - start;
}

#define CW_FOR_EACH_BIT(cell, word, mask)                                                                              \
    for (size_t cell##_left = (mask), (cell);                                                                          \
         cell##_left && ((cell) = (word)*CW_WORD_BITS + cw_lowest(cell##_left), true); cell##_left &= cell##_left - 1)

#endif
