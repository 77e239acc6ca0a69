/* Stored values (see frame.h): converting them, and telling whether one is a change from another. */
#ifndef CELLDEVS_SPACE_VALUES_H
#define CELLDEVS_SPACE_VALUES_H

#include <math.h>
#include <string.h>

#include "celldevs/space/setup.h"

static inline double cw_canonical(double number)
{
    return isnan(number) ? NAN : number;
}

static inline uint64_t cw_bits_of(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline void cw_copy_value(double *to, const double *from, uint32_t width)
{
    if (width == 1)
        *to = *from;
    else
        memcpy(to, from, width * sizeof *to);
}

static inline bool cw_same_bits(const double *a, const double *b, uint32_t width)
{
    for (uint32_t i = 0; i < width; i++)
        if (cw_bits_of(a[i]) != cw_bits_of(b[i]))
            return false;
    return true;
}

static inline void cw_store_number(double *stored, uint32_t width, double number)
{
    for (uint32_t i = 0; i < width; i++)
        stored[i] = 0;
    stored[width > 1] = cw_canonical(number);
}

static inline bool cw_value_fits(cw_value value, uint32_t width)
{
    return value.kind == CW_NUMBER || (value.kind == CW_TUPLE && value.length && value.length < width);
}

static inline void cw_store_value(double *stored, uint32_t width, cw_value value)
{
    cw_store_number(stored, width, value.numbers[0]);
    for (uint32_t i = 0; value.kind == CW_TUPLE && i < value.length && i + 1 < width; i++) {
        stored[0] = i + 1;
        stored[i + 1] = cw_canonical(value.numbers[i]);
    }
}

static inline bool cw_numbers_equal(double a, double b, double tolerance)
{
    return (b - tolerance <= a && a <= b + tolerance) || (isnan(a) && isnan(b));
}

static inline double cw_quantised(double number, double quantum)
{
    return quantum == 0 ? number : trunc(number / quantum + 0x1p-52) * quantum;
}

static inline bool cw_values_equal(const double *a, const double *b, uint32_t width, double tolerance, double quantum)
{
    if (width > 1 && a[0] != b[0])
        return false;
    for (uint32_t i = width > 1; i < width; i++)
        if (!cw_numbers_equal(cw_quantised(a[i], quantum), cw_quantised(b[i], quantum), tolerance))
            return false;
    return true;
}

#endif
