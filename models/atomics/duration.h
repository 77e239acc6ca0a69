/* Lengths of time, fixed or random, for the built-in atomics. */
#ifndef MODELS_ATOMICS_DURATION_H
#define MODELS_ATOMICS_DURATION_H

#include <cellwarp/celldevs.h>

typedef enum { CW_CONSTANT, CW_NORMAL, CW_EXPONENTIAL, CW_POISSON, CW_CHI_SQUARE } cw_distribution_kind;

typedef struct {
    cw_distribution_kind kind;
    float mean, deviation; /* in seconds; a constant's value and chi-square's degrees of freedom are their means */
} cw_distribution;

/* Reads the key `distribution` and the keys that go with it. */
bool cw_distribution_configure(cw_distribution *distribution, cw_parameters *parameters, cw_error *error);
int64_t cw_distribution_sample(const cw_distribution *distribution, cw_simulator *simulator);

/* The nanoseconds in some seconds, or CW_NEVER if they are too many. */
int64_t cw_duration_of(double seconds);

#endif
