/* The rule language on several consecutive cells at once, for generated sweeps. Values have a width of 1. */
#ifndef CELLDEVS_RULES_RUNTIME_LANES_H
#define CELLDEVS_RULES_RUNTIME_LANES_H

#include "celldevs/rules/runtime/scalar.h"

/* Clang's built-in functions for AVX-512 have other names. */
#if defined __AVX512DQ__ && !defined __clang__
#define CW_LANES 8
#elif defined __AVX2__
#define CW_LANES 4
#define CW_X86(instruction) __builtin_ia32_##instruction##256
#elif defined __SSE2__
#define CW_LANES 2
#define CW_X86(instruction) __builtin_ia32_##instruction
#else
#define CW_LANES 2
#endif

#define CW_ALL_LANES ((1U << CW_LANES) - 1)
#define CW_EACH_LANE(lane) _Pragma("GCC unroll 8") for (int lane = 0; (lane) < CW_LANES; (lane)++)

typedef double cw_lanes __attribute__((vector_size(8 * CW_LANES)));
typedef double cw_stored_lanes __attribute__((vector_size(8 * CW_LANES), aligned(8)));
typedef int64_t cw_lane_bits __attribute__((vector_size(8 * CW_LANES)));

CW_INLINE cw_lanes cw_lanes_load(const double *from)
{
    return *(const cw_stored_lanes *)from;
}

CW_INLINE void cw_lanes_store(double *to, cw_lanes a)
{
    *(cw_stored_lanes *)to = a;
}

CW_INLINE cw_lanes cw_lanes_splat(double a)
{
    /* Subtracting zero keeps the sign of a zero. */
    return a - (cw_lanes){0};
}

#if CW_LANES == 8

/* A bit for each lane. */
typedef unsigned char cw_mask;

/* The compiler folds none of these instructions, and a constant is the same in all lanes. */
#define CW_COMPARE(a, b, predicate, first_lane)                                                                        \
    (__builtin_constant_p(first_lane)                                                                                  \
         ? (first_lane ? CW_ALL_LANES : 0)                                                                             \
         : __builtin_ia32_cmppd512_mask(a, b, predicate, CW_ALL_LANES, CW_USUAL_ROUNDING))
#define CW_USUAL_ROUNDING 4

CW_INLINE cw_mask cw_mask_from_bits(uint64_t bits)
{
    return (cw_mask)bits;
}

CW_INLINE uint64_t cw_mask_bits(cw_mask mask)
{
    return mask;
}

CW_INLINE cw_lanes cw_lanes_select(cw_mask which, cw_lanes yes, cw_lanes no)
{
    return __builtin_constant_p(which) && !which ? no : __builtin_ia32_blendmpd_512_mask(no, yes, which);
}

CW_INLINE void cw_lanes_store_live(double *to, cw_mask live, cw_lanes a)
{
    __builtin_ia32_storeupd512_mask(to, a, live);
}

CW_INLINE cw_mask cw_lanes_below(cw_lanes a, cw_lanes b)
{
    return CW_COMPARE(a, b, 17, a[0] < b[0]);
}

CW_INLINE cw_mask cw_lanes_up_to(cw_lanes a, cw_lanes b)
{
    return CW_COMPARE(a, b, 18, a[0] <= b[0]);
}

CW_INLINE cw_mask cw_lanes_exactly(cw_lanes a, cw_lanes b)
{
    return CW_COMPARE(a, b, 0, a[0] == b[0]);
}

CW_INLINE cw_mask cw_lanes_undefined(cw_lanes a)
{
    return CW_COMPARE(a, a, 3, a[0] != a[0]);
}

#else

/* A lane has all its bits set, or none. */
typedef cw_lane_bits cw_mask;

/* From the lowest bits. */
CW_INLINE cw_mask cw_mask_from_bits(uint64_t bits)
{
#if CW_LANES == 4
    const cw_mask weights = {1, 2, 4, 8};
#else
    const cw_mask weights = {1, 2};
#endif
    return (weights & (int64_t)bits) == weights;
}

CW_INLINE uint64_t cw_mask_bits(cw_mask mask)
{
#ifdef CW_X86
    return (uint32_t)CW_X86(movmskpd)((cw_lanes)mask);
#else
    return (uint64_t)((mask[0] & 1) | (mask[1] & 2));
#endif
}

CW_INLINE cw_lanes cw_lanes_select(cw_mask which, cw_lanes yes, cw_lanes no)
{
    return (cw_lanes)((which & (cw_mask)yes) | (~which & (cw_mask)no));
}

CW_INLINE void cw_lanes_store_live(double *to, cw_mask live, cw_lanes a)
{
    cw_lanes_store(to, cw_lanes_select(live, a, cw_lanes_load(to)));
}

CW_INLINE cw_mask cw_lanes_below(cw_lanes a, cw_lanes b)
{
    return a < b;
}

CW_INLINE cw_mask cw_lanes_up_to(cw_lanes a, cw_lanes b)
{
    return a <= b;
}

CW_INLINE cw_mask cw_lanes_exactly(cw_lanes a, cw_lanes b)
{
    return a == b;
}

CW_INLINE cw_mask cw_lanes_undefined(cw_lanes a)
{
    return a != a;
}

#endif

CW_INLINE cw_mask cw_lanes_invert(cw_mask a)
{
    return ~a;
}

CW_INLINE bool cw_lanes_all(cw_mask live, cw_mask holds)
{
    return !cw_mask_bits(live & cw_lanes_invert(holds));
}

CW_INLINE cw_lanes cw_lanes_abs(cw_lanes a)
{
    return (cw_lanes)((cw_lane_bits)a & INT64_MAX);
}

CW_INLINE cw_lanes cw_lanes_with_sign_of(cw_lanes magnitude, cw_lanes a)
{
    return (cw_lanes)((cw_lane_bits)cw_lanes_abs(magnitude) | ((cw_lane_bits)a & INT64_MIN));
}

CW_INLINE bool cw_lanes_finite(cw_lanes a)
{
    return cw_mask_bits(cw_lanes_up_to(cw_lanes_abs(a), cw_lanes_splat(CW_LARGEST))) == CW_ALL_LANES;
}

CW_INLINE cw_lanes cw_lanes_saturate(cw_lanes a)
{
    const cw_lanes largest = cw_lanes_splat(CW_LARGEST);
    /* These instructions pass on their second operand if it is a NaN. */
#if CW_LANES == 8
    a = __builtin_ia32_minpd512_mask(largest, a, a, CW_ALL_LANES, CW_USUAL_ROUNDING);
    return __builtin_ia32_maxpd512_mask(-largest, a, a, CW_ALL_LANES, CW_USUAL_ROUNDING);
#elif defined CW_X86
    return CW_X86(maxpd)(-largest, CW_X86(minpd)(largest, a));
#else
    return cw_lanes_select(a > largest, largest, cw_lanes_select(a < -largest, -largest, a));
#endif
}

#define CW_LANE_BY_LANE(name)                                                                                          \
    CW_INLINE cw_lanes cw_lanes_##name(cw_lanes a)                                                                     \
    {                                                                                                                  \
        CW_EACH_LANE(lane) a[lane] = cw_real_##name(a[lane]);                                                          \
        return a;                                                                                                      \
    }

#if CW_LANES == 8
#define CW_ROUNDING(name, mode)                                                                                        \
    CW_INLINE cw_lanes cw_lanes_##name(cw_lanes a)                                                                     \
    {                                                                                                                  \
        return __builtin_ia32_rndscalepd_mask(a, mode, a, CW_ALL_LANES, CW_USUAL_ROUNDING);                            \
    }
#elif defined __AVX2__
#define CW_ROUNDING(name, mode)                                                                                        \
    CW_INLINE cw_lanes cw_lanes_##name(cw_lanes a)                                                                     \
    {                                                                                                                  \
        return CW_X86(roundpd)(a, mode);                                                                               \
    }
#else
#define CW_ROUNDING(name, mode) CW_LANE_BY_LANE(name)
#endif

CW_ROUNDING(round, 8)
CW_ROUNDING(floor, 9)
CW_ROUNDING(ceil, 10)
CW_LANE_BY_LANE(sqrt)

#define REAL cw_lanes
#define MASK cw_mask
#define OP(name) cw_lanes_##name
#include "celldevs/rules/runtime/operations.h"

/* As cw_lanes_equal, but quicker for most constants. Doubles of one sign are ordered as their bits are, with NaNs
 * last, so a range of them takes one comparison: move its start to the least integer. */
CW_INLINE cw_mask cw_lanes_match(cw_lanes a, cw_lanes constant, double tolerance)
{
#if defined __SSE4_2__ && CW_LANES < 8
    typedef uint64_t bits __attribute__((vector_size(8 * CW_LANES)));
    if (tolerance > 0 && constant[0] == 0)
        return (cw_mask)cw_lanes_abs(a) < (cw_mask)cw_lanes_splat(tolerance) + 1;
    if (tolerance > 0 && constant[0] > tolerance) {
        const bits move = (bits)cw_lanes_splat(-0.0) - (bits)(constant - tolerance);
        return (cw_mask)((bits)a + move) < (cw_mask)((bits)(constant + tolerance) + move + 1);
    }
#endif
    return cw_lanes_equal(a, constant, tolerance).yes;
}

CW_INLINE cw_lanes cw_lanes_count(const double *plane, ptrdiff_t cell, const ptrdiff_t *offsets, uint32_t neighbors,
                                  ptrdiff_t width, cw_lanes wanted, bool uniform, double tolerance)
{
    cw_lanes count = {0};
#pragma GCC unroll 9
    for (uint32_t i = 0; i < neighbors; i++) {
        const cw_lanes seen = cw_lanes_load(plane + offsets[i] * width + cell);
        count += cw_lanes_indicator(uniform ? cw_lanes_match(seen, wanted, tolerance)
                                            : cw_lanes_equal(seen, wanted, tolerance).yes);
    }
    return count;
}

CW_INLINE cw_lanes cw_lanes_position(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension)
{
    return cw_lanes_load(frame->coordinates + dimension * frame->plane_size + cell) + (double)frame->corner[dimension];
}

CW_INLINE cw_mask cw_lanes_valid_delay(cw_lanes delay)
{
    return cw_lanes_up_to(cw_lanes_splat(0), delay) & cw_lanes_below(delay, cw_lanes_splat(CW_DELAY_LIMIT));
}

/* Stores the new values of a port, and gives a bit for each that is a change. */
CW_INLINE uint64_t cw_lanes_publish(double *next, cw_mask live, cw_lanes fresh, cw_lanes reference, double tolerance)
{
    if (__builtin_expect(cw_mask_bits(cw_lanes_undefined(fresh) & live) != 0, 0)) {
        cw_lanes_store_live(next, live, cw_lanes_canonical(fresh));
        return cw_mask_bits(cw_lanes_equal(fresh, reference, tolerance).no & live);
    }
    cw_lanes_store_live(next, live, fresh);
    return cw_mask_bits(cw_lanes_invert(cw_lanes_near(fresh, reference, tolerance)) & live);
}

/* What has no vector form is done lane by lane, and only for those that are `live`. */
#define CW_EACH_LIVE_LANE(live, lane, expression)                                                                      \
    __extension__({                                                                                                    \
        cw_lanes results = {0};                                                                                        \
        for (uint64_t left = cw_mask_bits(live); left; left &= left - 1) {                                             \
            const int lane = __builtin_ctzll(left);                                                                    \
            results[lane] = (expression);                                                                              \
        }                                                                                                              \
        results;                                                                                                       \
    })

#endif
