#include "celldevs/space/word_operations.h"

#include "celldevs/space/bitmap.h"
#include "celldevs/space/values.h"

static inline uint64_t overwrite(double *to, double value)
{
    const bool differs = cw_bits_of(*to) != cw_bits_of(value);
    *to = value;
    return differs;
}

static uint64_t fill(double *word, uint64_t mask, double value)
{
    uint64_t changes = 0;
    CW_FOR_EACH_BIT (i, 0, mask)
        changes += overwrite(word + i, value);
    return changes;
}

static uint64_t blend(double *word, uint64_t mask, const double *other_word)
{
    uint64_t changes = 0;
    CW_FOR_EACH_BIT (i, 0, mask)
        changes += overwrite(word + i, other_word[i]);
    return changes;
}

CW_WIDE_LOOPS static uint64_t unpack(double *word, uint64_t mask, const double *packed)
{
    uint64_t changes = 0;
    CW_FOR_EACH_BIT (i, 0, mask)
        changes += overwrite(word + i, *packed++);
    return changes;
}

CW_WIDE_LOOPS static void pack(double *packed, uint64_t mask, const double *word)
{
    CW_FOR_EACH_BIT (i, 0, mask)
        *packed++ = word[i];
}

static uint64_t changed_by(const double *word, uint64_t mask, double value, double tolerance)
{
    uint64_t same = 0;
    CW_FOR_EACH_BIT (i, 0, mask)
        same |= (uint64_t)cw_numbers_equal(value, word[i], tolerance) << i;
    return mask & ~same;
}

static uint64_t bits_within(const double *word, uint64_t mask, int64_t first, int64_t last)
{
    uint64_t found = 0;
    CW_FOR_EACH_BIT (i, 0, mask) {
        const int64_t due = (int64_t)cw_bits_of(word[i]);
        found |= (uint64_t)((due >= first) & (due <= last)) << i;
    }
    return found;
}

/* Puts each of 8 bits into a byte of its own. */
static inline uint64_t spread(uint64_t bits)
{
    const uint64_t ones = UINT64_MAX / UINT8_MAX, one_each = UINT64_C(0x8040201008040201);
    return ((((bits & UINT8_MAX) * ones & one_each) + 0x7f * ones) >> 7) & ones;
}

static void decode(double *word, const uint64_t *digits, size_t stride, const double *palette)
{
    for (size_t at = 0; at < CW_WORD_BITS; at += 8) {
        uint64_t codes = 0;
#pragma GCC unroll 4
        for (size_t digit = 0; digit < CW_CODE_DIGITS; digit++)
            codes |= spread(digits[digit * stride] >> at) << digit;
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++)
            word[at + i] = palette[codes >> 8 * i & UINT8_MAX];
    }
}

CW_WIDE_LOOPS static uint64_t count(const uint64_t *set, size_t words)
{
    uint64_t members = 0;
#pragma GCC unroll 4
    for (size_t word = 0; word < words; word++)
        members += cw_bit_count(set[word]);
    return members;
}

const cw_word_operations cw_portable_word_operations = {fill,       blend,       unpack, pack,
                                                        changed_by, bits_within, decode, count};

cw_word_operations cw_word_operations_for(cw_instruction_set instructions)
{
    cw_word_operations operations = cw_portable_word_operations;
#if defined(__x86_64__)
    if (instructions == CW_ISA_AVX512 && __builtin_cpu_supports("avx512bw"))
        cw_use_avx512(&operations);
    else if (instructions >= CW_ISA_AVX2)
        cw_use_avx2(&operations);
#else
    (void)instructions;
#endif
    return operations;
}
