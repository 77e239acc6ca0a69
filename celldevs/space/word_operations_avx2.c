/* The operations on words that gain from taking four numbers at a time. */
#include "celldevs/space/word_operations.h"

#if defined(__x86_64__)

#include <immintrin.h>
#include <math.h>

#include "celldevs/space/bitmap.h"

#define AVX2 __attribute__((target("avx2,popcnt")))

enum { LANES = 4 };

/* Each group takes its values from `other_word`, or with none, `alike`. */
AVX2 static inline __attribute__((always_inline)) uint64_t overwrite(double *word, uint64_t mask, __m256d alike,
                                                                     const double *other_word)
{
    /* The last group goes first, so that shifting left brings each lane's bit to the top. */
    __m256i lanes = _mm256_sllv_epi64(_mm256_set1_epi64x((long long)mask), _mm256_setr_epi64x(3, 2, 1, 0));
    __m256i same = _mm256_setzero_si256();
#pragma GCC unroll 16
    for (ptrdiff_t at = CW_WORD_BITS - LANES; at >= 0; at -= LANES) {
        const __m256d old = _mm256_loadu_pd(word + at), wanted = other_word ? _mm256_loadu_pd(other_word + at) : alike;
        const __m256d fresh = _mm256_blendv_pd(old, wanted, _mm256_castsi256_pd(lanes));
        _mm256_storeu_pd(word + at, fresh);
        same -= _mm256_cmpeq_epi64(_mm256_castpd_si256(old), _mm256_castpd_si256(fresh));
        lanes = _mm256_slli_epi64(lanes, LANES);
    }
    return CW_WORD_BITS - (uint64_t)(same[0] + same[1] + same[2] + same[3]);
}

AVX2 static uint64_t fill_by_fours(double *word, uint64_t mask, double value)
{
    return cw_are_few(mask) ? cw_portable_word_operations.fill(word, mask, value)
                            : overwrite(word, mask, _mm256_set1_pd(value), NULL);
}

AVX2 __attribute__((nonnull)) static uint64_t blend_by_fours(double *word, uint64_t mask, const double *other_word)
{
    return cw_are_few(mask) ? cw_portable_word_operations.blend(word, mask, other_word)
                            : overwrite(word, mask, _mm256_setzero_pd(), other_word);
}

AVX2 static uint64_t changed_by_fours(const double *word, uint64_t mask, double value, double tolerance)
{
    if (isnan(value) || cw_are_few(mask))
        return cw_portable_word_operations.changed_by(word, mask, value, tolerance);
    const __m256d values = _mm256_set1_pd(value);
    uint64_t same = 0;
#pragma GCC unroll 16
    for (size_t at = 0; at < CW_WORD_BITS; at += LANES) {
        const __m256d old = _mm256_loadu_pd(word + at);
        same |= (uint64_t)_mm256_movemask_pd((__m256d)((old - tolerance <= values) & (values <= old + tolerance)))
                << at;
    }
    return mask & ~same;
}

AVX2 static uint64_t bits_within_by_fours(const double *word, uint64_t mask, int64_t first, int64_t last)
{
    if (cw_are_few(mask))
        return cw_portable_word_operations.bits_within(word, mask, first, last);
    uint64_t outside = 0;
#pragma GCC unroll 16
    for (size_t at = 0; at < CW_WORD_BITS; at += LANES) {
        const __m256i bits = _mm256_castpd_si256(_mm256_loadu_pd(word + at));
        outside |= (uint64_t)_mm256_movemask_pd((__m256d)((bits < first) | (bits > last))) << at;
    }
    return mask & ~outside;
}

void cw_use_avx2(cw_word_operations *operations)
{
    operations->fill = fill_by_fours;
    operations->blend = blend_by_fours;
    operations->changed_by = changed_by_fours;
    operations->bits_within = bits_within_by_fours;
}

#endif
