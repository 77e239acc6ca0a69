/* Conditions on 64 consecutive cells at once, a bit for each.
 *
 * A table holds the truth of one comparison for every cell of a block, so its truth at a neighbour is a shift away. */
#ifndef CELLDEVS_RULES_RUNTIME_WORDS_H
#define CELLDEVS_RULES_RUNTIME_WORDS_H

#include "celldevs/rules/runtime/lanes.h"

#define CW_UNROLLED _Pragma("GCC unroll 16")

/* In cells. */
#define CW_FETCH_LEAD 128

/* Where few lanes are live, it pays to go through only their groups. */
#define CW_EACH_GROUP(shift) for (int shift = 0; (shift) < 64; (shift) += CW_LANES)
#define CW_EACH_LIVE_GROUP(shift, mask)                                                                                \
    for (uint64_t groups = (mask), shift; groups && ((shift) = __builtin_ctzll(groups) & -CW_LANES, true);             \
         groups &= ~((uint64_t)CW_ALL_LANES << (shift)))

typedef struct {
    ptrdiff_t words;
    unsigned bits;
} cw_distance;

CW_INLINE cw_distance cw_distance_of(ptrdiff_t offset)
{
    return (cw_distance){offset >> 6, offset & 63};
}

CW_INLINE void cw_table_set_byte(uint64_t *table, int byte, uint64_t bits)
{
    ((unsigned char *)table)[__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 7 - byte : byte] = (unsigned char)bits;
}

CW_INLINE cw_lanes cw_sum_in_lanes(const uint64_t *sum, int digits, int shift)
{
    cw_lanes number = {0};
    CW_UNROLLED
    for (int i = 0; i < digits; i++)
        number = cw_lanes_select(cw_mask_from_bits(sum[i] >> shift), number + (double)(1 << i), number);
    return number;
}

typedef uint64_t cw_word;

CW_INLINE cw_word cw_word_load(const uint64_t *from)
{
    return *from;
}

CW_INLINE void cw_word_store(uint64_t *to, cw_word a)
{
    *to = a;
}

CW_INLINE bool cw_word_any(cw_word a)
{
    return a;
}

#define BITS cw_word
#define OP(name) cw_word_##name
#include "celldevs/rules/runtime/sums.h"

/* A sweep that needs no numbers takes a word in each lane. */
typedef uint64_t cw_words __attribute__((vector_size(8 * CW_LANES)));
typedef uint64_t cw_stored_words __attribute__((vector_size(8 * CW_LANES), aligned(8)));

CW_INLINE cw_words cw_words_load(const uint64_t *from)
{
    return *(const cw_stored_words *)from;
}

CW_INLINE void cw_words_store(uint64_t *to, cw_words a)
{
    *(cw_stored_words *)to = a;
}

CW_INLINE bool cw_words_any(cw_words a)
{
#if CW_LANES == 8
    typedef long long integers __attribute__((vector_size(64)));
    return __builtin_ia32_ptestmq512((integers)a, (integers)a, CW_ALL_LANES);
#else
    return cw_mask_bits((cw_mask)(a == 0)) != CW_ALL_LANES;
#endif
}

#define BITS cw_words
#define OP(name) cw_words_##name
#include "celldevs/rules/runtime/sums.h"

/* One copy serves all rules. It needs the constants of a program. */
#define CW_COUNT_APART(bits)                                                                                           \
    static __attribute__((noinline, unused)) void bits##_count_apart(bits *restrict count, const uint64_t *table,      \
                                                                     const cw_distance *to)                            \
    {                                                                                                                  \
        bits##_count(count, COUNT_DIGITS, table, to, NEIGHBORS);                                                       \
    }

#endif
