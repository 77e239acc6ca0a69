/* A sum of doubles that is rounded only when it is read, and so does not depend on the order of its terms. */
#ifndef CELLDEVS_OUTPUT_SERIES_EXACT_SUM_H
#define CELLDEVS_OUTPUT_SERIES_EXACT_SUM_H

#include <stdint.h>
#include <string.h>

enum { CW_SUM_BIN_BITS = 16, CW_SUM_BINS = 2048 / CW_SUM_BIN_BITS };

/* All zero is 0. Bin k counts in units of 2^(16 k - 1074). It holds 2^58 terms. */
typedef struct {
    __int128 bins[CW_SUM_BINS];
} cw_exact_sum;

/* `value` is finite. */
static inline void cw_exact_sum_add(cw_exact_sum *sum, double value, uint64_t times)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t exponent = bits >> 52 & 2047, is_normal = exponent != 0, place = exponent - is_normal;
    const int64_t magnitude = (int64_t)((bits & ((UINT64_C(1) << 52) - 1)) | is_normal << 52);
    sum->bins[place / CW_SUM_BIN_BITS] +=
        (__int128)(bits >> 63 ? -magnitude : magnitude) * (INT64_C(1) << place % CW_SUM_BIN_BITS) * times;
}

void cw_exact_sum_merge(cw_exact_sum *into, const cw_exact_sum *from);
/* The sum times 2^scale, rounded to the nearest double. */
double cw_exact_sum_value(const cw_exact_sum *sum, int scale);

#endif
