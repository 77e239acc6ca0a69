/* The mean of independent replications, and its confidence interval. */
#ifndef CLI_SWEEP_MOMENTS_H
#define CLI_SWEEP_MOMENTS_H

#include <stdint.h>

/* All zero is empty. */
typedef struct {
    uint64_t count;
    double sum, mean, squares; /* the last is of the distances from the mean, by Welford's method */
} moments;

/* `?` is passed over. */
void moments_add(moments *self, double value);
/* `?` if there is none. */
double moments_mean(const moments *self);
/* Half the width of Student's 95% interval for the mean; `?` for fewer than two values. */
double moments_margin(const moments *self);

#endif
