#include "cli/sweep/moments.h"

#include <math.h>

enum { MOST_BY_SERIES = 300 };

void moments_add(moments *self, double value)
{
    if (isnan(value))
        return;
    const double distance = value - self->mean;
    self->sum += value;
    self->mean += distance / (double)++self->count;
    self->squares += distance * (value - self->mean);
}

/* The plain sum is exact for counts, and the running mean for values that are all alike. */
double moments_mean(const moments *self)
{
    return !self->count ? NAN : self->squares == 0 ? self->mean : self->sum / (double)self->count;
}

/* The chance that Student's t lies within sqrt(freedom) tan(angle) of 0: a finite series for whole degrees of freedom.
 */
static double chance_within(double angle, uint64_t freedom)
{
    const double cosine = cos(angle);
    double term = freedom % 2 ? cosine : 1, sum = 0;
    for (uint64_t k = 2 + freedom % 2; k <= freedom; k += 2) {
        sum += term;
        term *= cosine * cosine * (double)(k - 1) / (double)k;
    }
    return freedom % 2 ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

static double student(uint64_t freedom)
{
    if (freedom > MOST_BY_SERIES) { /* Fisher's expansion about the normal quantile */
        const double z = 1.959963984540054, s = z * z, n = (double)freedom;
        return z *
               (1 +
                ((s + 1) / 4 + (((5 * s + 16) * s + 3) / 96 + (((3 * s + 19) * s + 17) * s - 15) / 384 / n) / n) / n);
    }
    double low = 0, high = M_PI_2;
    for (int i = 0; i < 60; i++)
        *(chance_within((low + high) / 2, freedom) < 0.95 ? &low : &high) = (low + high) / 2;
    return sqrt((double)freedom) * tan(low);
}

double moments_margin(const moments *self)
{
    static double known[MOST_BY_SERIES + 1];
    if (self->count < 2)
        return NAN;
    const uint64_t freedom = self->count - 1;
    if (freedom <= MOST_BY_SERIES && known[freedom] == 0)
        known[freedom] = student(freedom);
    return (freedom <= MOST_BY_SERIES ? known[freedom] : student(freedom)) *
           sqrt(self->squares / (double)freedom / (double)self->count);
}
