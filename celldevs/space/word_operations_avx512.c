/* The operations on words, eight numbers at a time. */
#include "celldevs/space/word_operations.h"

#if defined(__x86_64__)

#include <immintrin.h>
#include <math.h>

#include "celldevs/space/bitmap.h"

#define AVX512 __attribute__((target("avx512f,avx512dq,avx512bw,popcnt,bmi,bmi2")))
#define FOR_EACH_GROUP(at) _Pragma("GCC unroll 8") for (size_t at = 0; (at) < CW_WORD_BITS; (at) += 8)

AVX512 static inline uint64_t overwrite_group(double *to, __mmask8 lanes, __m512d values)
{
    const __m512i old = _mm512_loadu_si512(to), fresh = _mm512_mask_mov_epi64(old, lanes, _mm512_castpd_si512(values));
    _mm512_storeu_si512(to, fresh);
    return cw_bit_count(_mm512_cmpneq_epi64_mask(old, fresh));
}

AVX512 static uint64_t fill_by_groups(double *word, uint64_t mask, double value)
{
    if (cw_are_few(mask))
        return cw_portable_word_operations.fill(word, mask, value);
    uint64_t changes = 0;
    FOR_EACH_GROUP(at)
    changes += overwrite_group(word + at, (__mmask8)(mask >> at), _mm512_set1_pd(value));
    return changes;
}

AVX512 static uint64_t blend_by_groups(double *word, uint64_t mask, const double *other_word)
{
    if (cw_are_few(mask))
        return cw_portable_word_operations.blend(word, mask, other_word);
    uint64_t changes = 0;
    FOR_EACH_GROUP(at)
    changes += overwrite_group(word + at, (__mmask8)(mask >> at), _mm512_loadu_pd(other_word + at));
    return changes;
}

AVX512 static uint64_t unpack_by_groups(double *word, uint64_t mask, const double *packed)
{
    if (cw_are_few(mask))
        return cw_portable_word_operations.unpack(word, mask, packed);
    uint64_t changes = 0;
    FOR_EACH_GROUP(at)
    {
        const __mmask8 lanes = (__mmask8)(mask >> at);
        changes += overwrite_group(word + at, lanes, _mm512_maskz_expandloadu_pd(lanes, packed));
        packed += cw_bit_count(lanes);
    }
    return changes;
}

/* The instruction that compresses straight into memory is very slow on some processors. */
AVX512 static void pack_by_groups(double *packed, uint64_t mask, const double *word)
{
    if (cw_are_few(mask)) {
        cw_portable_word_operations.pack(packed, mask, word);
        return;
    }
    FOR_EACH_GROUP(at)
    {
        const __mmask8 lanes = (__mmask8)(mask >> at);
        const size_t kept = cw_bit_count(lanes);
        _mm512_mask_storeu_pd(packed, (__mmask8)((1U << kept) - 1),
                              _mm512_maskz_compress_pd(lanes, _mm512_loadu_pd(word + at)));
        packed += kept;
    }
}

AVX512 static uint64_t changed_by_groups(const double *word, uint64_t mask, double value, double tolerance)
{
    if (isnan(value) || cw_are_few(mask))
        return cw_portable_word_operations.changed_by(word, mask, value, tolerance);
    const __m512d values = _mm512_set1_pd(value), margin = _mm512_set1_pd(tolerance);
    uint64_t same = 0;
    FOR_EACH_GROUP(at)
    {
        const __m512d old = _mm512_loadu_pd(word + at);
        const __mmask8 not_below = _mm512_cmp_pd_mask(_mm512_sub_pd(old, margin), values, _CMP_LE_OQ);
        same |= (uint64_t)_mm512_mask_cmp_pd_mask(not_below, values, _mm512_add_pd(old, margin), _CMP_LE_OQ) << at;
    }
    return mask & ~same;
}

AVX512 static uint64_t bits_within_by_groups(const double *word, uint64_t mask, int64_t first, int64_t last)
{
    if (cw_are_few(mask))
        return cw_portable_word_operations.bits_within(word, mask, first, last);
    uint64_t found = 0;
    FOR_EACH_GROUP(at)
    {
        const __m512i due = _mm512_loadu_si512(word + at);
        const __mmask8 not_before = _mm512_cmpge_epi64_mask(due, _mm512_set1_epi64(first));
        found |= (uint64_t)_mm512_mask_cmple_epi64_mask(not_before, due, _mm512_set1_epi64(last)) << at;
    }
    return mask & found;
}

AVX512 static void decode_by_groups(double *word, const uint64_t *digits, size_t stride, const double *palette)
{
    _Alignas(64) uint8_t bytes[CW_WORD_BITS];
    __m512i codes = _mm512_setzero_si512();
#pragma GCC unroll 4
    for (size_t digit = 0; digit < CW_CODE_DIGITS; digit++)
        codes = _mm512_mask_add_epi8(codes, digits[digit * stride], codes, _mm512_set1_epi8((char)(1 << digit)));
    _mm512_store_si512(bytes, codes);
    const __m512d low = _mm512_loadu_pd(palette), high = _mm512_loadu_pd(palette + 8);
    FOR_EACH_GROUP(at)
    _mm512_storeu_pd(word + at, _mm512_permutex2var_pd(
                                    low, _mm512_cvtepu8_epi64(_mm_loadl_epi64((const __m128i *)(bytes + at))), high));
}

/* Each half of a byte looks up its count. */
AVX512 static uint64_t count_by_groups(const uint64_t *set, size_t words)
{
    const __m512i counts = _mm512_broadcast_i32x4(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m512i half = _mm512_set1_epi8(15), zero = _mm512_setzero_si512();
    __m512i sums = zero;
    size_t word = 0;
    for (; word + 8 <= words; word += 8) {
        const __m512i bits = _mm512_loadu_si512(set + word);
        const __m512i low = _mm512_shuffle_epi8(counts, bits & half),
                      high = _mm512_shuffle_epi8(counts, _mm512_srli_epi64(bits, 4) & half);
        sums += _mm512_sad_epu8(low + high, zero);
    }
    uint64_t members = (uint64_t)_mm512_reduce_add_epi64(sums);
    for (; word < words; word++)
        members += cw_bit_count(set[word]);
    return members;
}

void cw_use_avx512(cw_word_operations *operations)
{
    *operations = (cw_word_operations){fill_by_groups,    blend_by_groups,       unpack_by_groups, pack_by_groups,
                                       changed_by_groups, bits_within_by_groups, decode_by_groups, count_by_groups};
}

#endif
