#include "cli/lab/measure/sample.h"

#include <math.h>
#include <stdlib.h>

static int ascending(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

static sample sorted(const sample *measured)
{
    sample copy = *measured;
    qsort(copy.values, copy.count, sizeof *copy.values, ascending);
    return copy;
}

spread sample_spread(const sample *measured)
{
    const size_t count = measured->count;
    if (!count)
        return (spread){NAN, NAN, NAN};
    const sample order = sorted(measured);
    return (spread){order.values[0], (order.values[(count - 1) / 2] + order.values[count / 2]) / 2,
                    order.values[count - 1]};
}

/* The 99.5th percentile of Student's distribution. */
static double student(size_t freedom)
{
    static const double first[] = {INFINITY, 63.657, 9.925, 5.841, 4.604, 4.032, 3.707, 3.499, 3.355};
    const double inverse = 1 / (double)freedom;
    return freedom < sizeof first / sizeof *first ? first[freedom] : 2.576 + inverse * (4.916 + inverse * 10.2);
}

static double mean_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum / (double)count;
}

/* The standard error is Tukey and McLaughlin's: that of the sample with its tails pulled in, not dropped. */
estimate sample_trimmed_mean(const sample *measured)
{
    const size_t count = measured->count, tail = count / 5, kept = count - 2 * tail;
    sample order = sorted(measured);
    const double value = mean_of(order.values + tail, kept);
    if (count < 3)
        return (estimate){value, INFINITY};
    for (size_t i = 0; i < tail; i++) {
        order.values[i] = order.values[tail];
        order.values[count - 1 - i] = order.values[count - 1 - tail];
    }
    const double centre = mean_of(order.values, count);
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (order.values[i] - centre) * (order.values[i] - centre);
    return (estimate){value, student(kept - 1) * sqrt(squares / (double)(kept * (kept - 1)))};
}

/* Returns the mean, and adds the squared distances from it. */
static double mean_logarithm(const sample *measured, double *squares)
{
    sample logarithms = {.count = measured->count};
    for (size_t i = 0; i < measured->count; i++)
        logarithms.values[i] = log(measured->values[i]);
    const double mean = mean_of(logarithms.values, logarithms.count);
    for (size_t i = 0; i < measured->count; i++)
        *squares += (logarithms.values[i] - mean) * (logarithms.values[i] - mean);
    return mean;
}

bool samples_differ(const sample *a, const sample *b)
{
    if (!a->count || !b->count || a->count + b->count < 3)
        return false;
    const size_t freedom = a->count + b->count - 2;
    double squares = 0;
    const double first = mean_logarithm(a, &squares), second = mean_logarithm(b, &squares);
    return fabs(first - second) >
           student(freedom) * sqrt(squares / (double)freedom * (1 / (double)a->count + 1 / (double)b->count));
}
