#include "kernel/base/hash_sum.h"

#include <cellwarp/kernel.h>

#include "kernel/base/wide_product.h"

#if defined(__x86_64__)
enum { LANES = 8 };

/* `count` is a multiple of the lanes. */
__attribute__((target("avx512f"))) static uint64_t sum_in_lanes(uint64_t first, uint64_t step, uint64_t count,
                                                                uint64_t second)
{
    uint64_t lanes[LANES], sum = 0;
    for (uint64_t lane = 0; lane < LANES; lane++)
        lanes[lane] = first + lane * step;
    const uint64_t leap = LANES * step;
    const __m512i mask = _mm512_set1_epi64((long long)CW_HASH_FIRST_MASK), stride = _mm512_set1_epi64((long long)leap);
    __m512i keys = _mm512_loadu_si512(lanes), sums = _mm512_setzero_si512();
#pragma GCC unroll 2
    for (uint64_t done = 0; done < count; done += LANES, keys = _mm512_add_epi64(keys, stride)) {
        const cw_wide_product product = cw_multiply_lanes(_mm512_xor_si512(keys, mask), second ^ CW_HASH_SECOND_MASK);
        sums = _mm512_add_epi64(sums, _mm512_xor_si512(product.upper, product.lower));
    }
    _mm512_storeu_si512(lanes, sums);
    for (size_t lane = 0; lane < LANES; lane++)
        sum += lanes[lane];
    return sum;
}
#endif

uint64_t cw_sum_of_hashes(uint64_t first, uint64_t step, uint64_t count, uint64_t second)
{
    uint64_t sum = 0, done = 0;
#if defined(__x86_64__)
    if (count >= 8 * LANES && __builtin_cpu_supports("avx512f")) {
        done = count - count % LANES;
        sum = sum_in_lanes(first, step, done, second);
    }
#endif
#pragma GCC unroll 4
    for (; done < count; done++)
        sum += cw_hash_pair(first + done * step, second);
    return sum;
}
