/* Summaries of repeated measurements that a few disturbed runs cannot move. */
#ifndef CLI_LAB_MEASURE_SAMPLE_H
#define CLI_LAB_MEASURE_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_RUNS = 1000 };

typedef struct {
    size_t count;
    double values[MOST_RUNS];
} sample;

/* All NaN for an empty sample. */
typedef struct {
    double least, median, most;
} spread;

/* The true value lies within `margin` of `value`, with 99% confidence. */
typedef struct {
    double value, margin;
} estimate;

spread sample_spread(const sample *measured);
/* The mean without the lowest and highest fifth. The margin is infinite for fewer than three values. */
estimate sample_trimmed_mean(const sample *measured);
/* Whether two samples of times differ with 99% confidence, by Student's test on their logarithms. Two single values
 * never do. */
bool samples_differ(const sample *a, const sample *b);

#endif
