#include "celldevs/output/series/exact_sum.h"

#include <math.h>
#include <stdbool.h>

enum { DIGITS = CW_SUM_BINS + 128 / CW_SUM_BIN_BITS, LEAST_EXPONENT = -1074 };

void cw_exact_sum_merge(cw_exact_sum *into, const cw_exact_sum *from)
{
    for (int i = 0; i < CW_SUM_BINS; i++)
        into->bins[i] += from->bins[i];
}

/* The digits of the sum times `sign`. False if that is negative. */
static bool carry_through(const cw_exact_sum *sum, int sign, uint16_t digits[DIGITS])
{
    __int128 carry = 0;
    for (int i = 0; i < DIGITS; i++) {
        carry += i < CW_SUM_BINS ? sign * sum->bins[i] : 0;
        digits[i] = (uint16_t)carry;
        carry >>= CW_SUM_BIN_BITS;
    }
    return carry == 0;
}

double cw_exact_sum_value(const cw_exact_sum *sum, int scale)
{
    uint16_t digits[DIGITS];
    const bool negative = !carry_through(sum, 1, digits) && carry_through(sum, -1, digits);
    unsigned __int128 leading = 0;
    int left = DIGITS;
    while (left > 0 && !(leading >> 64))
        leading = leading << CW_SUM_BIN_BITS | digits[--left];
    /* The lowest bit stands for all that is cut off, so the conversion rounds as for the whole number. */
    for (int i = 0; i < left; i++)
        leading |= digits[i] != 0;
    const double magnitude = ldexp((double)leading, CW_SUM_BIN_BITS * left + LEAST_EXPONENT + scale);
    return negative ? -magnitude : magnitude;
}
