/* The 128-bit products of 64-bit lanes, made of four smaller ones. */
#ifndef KERNEL_BASE_WIDE_PRODUCT_H
#define KERNEL_BASE_WIDE_PRODUCT_H

#if defined(__x86_64__)
#include <immintrin.h>
#include <stdint.h>

typedef struct {
    __m512i upper, lower;
} cw_wide_product;

__attribute__((target("avx512f"), always_inline)) static inline cw_wide_product cw_multiply_lanes(__m512i x,
                                                                                                  uint64_t factor)
{
    const __m512i low = _mm512_set1_epi64((long long)factor), high = _mm512_set1_epi64((long long)(factor >> 32));
    const __m512i x_high = _mm512_shuffle_epi32(x, _MM_PERM_CDAB), first = _mm512_mul_epu32(x, low);
    const __m512i second = _mm512_add_epi64(_mm512_mul_epu32(x_high, low), _mm512_srli_epi64(first, 32));
    const __m512i third = _mm512_add_epi64(_mm512_mul_epu32(x, high), _mm512_maskz_mov_epi32(0x5555, second));
    const __m512i carries = _mm512_add_epi64(_mm512_srli_epi64(second, 32), _mm512_srli_epi64(third, 32));
    return (cw_wide_product){_mm512_add_epi64(_mm512_mul_epu32(x_high, high), carries),
                             _mm512_mask_shuffle_epi32(first, 0xaaaa, third, _MM_PERM_CDAB)};
}
#endif

#endif
