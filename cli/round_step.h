#ifndef CLI_ROUND_STEP_H
#define CLI_ROUND_STEP_H

#include <math.h>

/* The distance between the ticks of an axis: the least of 1, 2 or 5 times a power of ten that is not under `least`. */
static inline double round_step(double least)
{
    const double power = pow(10, floor(log10(least))), leading = least / power;
    return power * (leading > 5 ? 10 : leading > 2 ? 5 : leading > 1 ? 2 : 1);
}

#endif
