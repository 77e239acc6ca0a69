#include "kernel/base/random.h"

#include <Random123/philox.h>
#include <math.h>

#include "kernel/base/wide_product.h"

cw_random cw_random_at(uint64_t seed, uint64_t who, cw_time when, uint32_t place)
{
    return (cw_random){.seed = seed, .counter = {who, (uint64_t)when.ns, (uint64_t)when.step << 32 | place, 0}};
}

static __attribute__((noinline)) void refill(cw_random *random)
{
    const philox4x64_ctr_t counter = {
        {random->counter[0], random->counter[1], random->counter[2], random->counter[3]++}};
    const philox4x64_key_t key = {{random->seed, 0}};
    const philox4x64_ctr_t block = philox4x64(counter, key);
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        random->block[i] = block.v[i];
    random->left = 4;
}

uint64_t cw_random_bits(cw_random *random)
{
    if (!random->left)
        refill(random);
    return random->block[--random->left];
}

static double uniform_of(uint64_t bits)
{
    return ((double)(int64_t)(bits >> 12) + 0.5) * 0x1p-52;
}

double cw_random_uniform(cw_random *random)
{
    return uniform_of(cw_random_bits(random));
}

__attribute__((flatten)) double cw_first_uniform(uint64_t seed, uint64_t who, cw_time when, uint32_t place)
{
    const cw_random random = cw_random_at(seed, who, when, place);
    const philox4x64_ctr_t counter = {{random.counter[0], random.counter[1], random.counter[2], 0}};
    return uniform_of(philox4x64(counter, ((philox4x64_key_t){{seed, 0}})).v[3]);
}

#if defined(__x86_64__)
enum { LANES = 8, PHILOX_ROUNDS = 10 };

/* Random123 has no form for vectors. The groups do not depend on each other, so the processor overlaps them. */
__attribute__((noinline, target("avx512f,avx512dq"))) static void
first_uniforms_in_lanes(const cw_random *first, const uint64_t *who, size_t count, double *uniforms)
{
    for (size_t at = 0; at < count; at += LANES) {
        const __mmask8 lanes = (__mmask8)(count - at < LANES ? (1U << (count - at)) - 1 : UINT8_MAX);
        __m512i a = _mm512_maskz_loadu_epi64(lanes, who + at), b = _mm512_set1_epi64((long long)first->counter[1]);
        __m512i c = _mm512_set1_epi64((long long)first->counter[2]), d = _mm512_setzero_si512();
#pragma GCC unroll 10
        for (uint64_t round = 0; round < PHILOX_ROUNDS; round++) {
            const uint64_t keys[] = {first->seed + round * PHILOX_W64_0, round * PHILOX_W64_1};
            const cw_wide_product left = cw_multiply_lanes(a, PHILOX_M4x64_0),
                                  right = cw_multiply_lanes(c, PHILOX_M4x64_1);
            a = _mm512_xor_si512(right.upper, _mm512_xor_si512(b, _mm512_set1_epi64((long long)keys[0])));
            c = _mm512_xor_si512(left.upper, _mm512_xor_si512(d, _mm512_set1_epi64((long long)keys[1])));
            b = right.lower;
            d = left.lower;
        }
        _mm512_mask_storeu_pd(uniforms + at, lanes, (_mm512_cvtepi64_pd(_mm512_srli_epi64(d, 12)) + 0.5) * 0x1p-52);
    }
}
#endif

__attribute__((flatten)) void cw_first_uniforms(uint64_t seed, const uint64_t *who, size_t count, cw_time when,
                                                uint32_t place, double *uniforms)
{
    size_t done = 0;
#if defined(__x86_64__)
    /* A vector costs about as much as four single numbers. */
    if (__builtin_cpu_supports("avx512dq")) {
        const cw_random first = cw_random_at(seed, 0, when, place);
        done = count % LANES > LANES / 2 ? count : count - count % LANES;
        first_uniforms_in_lanes(&first, who, done, uniforms);
    }
#endif
    for (size_t i = done; i < count; i++)
        uniforms[i] = cw_first_uniform(seed, who[i], when, place);
}

double cw_random_exponential(cw_random *random, double mean)
{
    return -mean * log(cw_random_uniform(random));
}

/* Box and Muller. */
double cw_random_normal(cw_random *random, double mean, double deviation)
{
    const double radius = sqrt(cw_random_exponential(random, 2));
    return mean + deviation * radius * cos(2 * M_PI * cw_random_uniform(random));
}

/* Marsaglia and Tsang. */
double cw_random_gamma(cw_random *random, double shape)
{
    if (!isfinite(shape))
        return shape;
    if (shape < 1) {
        const double shrink = pow(cw_random_uniform(random), 1 / shape);
        return shrink * cw_random_gamma(random, shape + 1);
    }
    const double d = shape - 1.0 / 3, c = 1 / sqrt(9 * d);
    for (;;) {
        const double x = cw_random_normal(random, 0, 1), root = 1 + c * x, v = root * root * root;
        if (v > 0 && log(cw_random_uniform(random)) < x * x / 2 + d * (1 - v + log(v)))
            return d * v;
    }
}

/* Below this size, counting one by one beats splitting. */
enum { FEW = 24 };

/* Knuth's splitting: the middle of the trials' order statistics is a beta variate. */
double cw_random_binomial(cw_random *random, double trials, double probability)
{
    if (!isfinite(trials))
        return NAN;
    double successes = 0;
    while (trials > FEW) {
        const double below = floor(trials / 2) + 1, above = trials + 1 - below;
        const double part = cw_random_gamma(random, below) / 2;
        const double middle = part / (part + cw_random_gamma(random, above) / 2);
        if (middle >= probability) {
            trials = below - 1;
            probability /= middle;
        } else {
            successes += below;
            trials = above - 1;
            probability = (probability - middle) / (1 - middle);
        }
    }
    for (int i = 0; i < (int)trials; i++)
        successes += cw_random_uniform(random) < probability;
    return successes;
}

/* Ahrens and Dieter: jump to the time of a late arrival, then count the rest. */
double cw_random_poisson(cw_random *random, double mean)
{
    if (!isfinite(mean))
        return mean;
    double arrivals = 0;
    while (mean > FEW) {
        const double jump = floor(mean * 0.875), elapsed = cw_random_gamma(random, jump);
        if (elapsed >= mean)
            return arrivals + cw_random_binomial(random, jump - 1, mean / elapsed);
        arrivals += jump;
        mean -= elapsed;
    }
    const double least = exp(-mean);
    double product = cw_random_uniform(random);
    while (product > least) {
        arrivals++;
        product *= cw_random_uniform(random);
    }
    return arrivals;
}
