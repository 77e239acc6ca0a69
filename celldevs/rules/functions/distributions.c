/* As in CD++, arguments and results have single precision, and invalid arguments give `?`. */
#include "celldevs/rules/functions/functions.h"

#include <math.h>

#include "celldevs/rules/runtime/scalar.h"

/* Rounding must not reach 1, or `random < 1` could fail. */
static float unit(cw_random *random)
{
    const float u = (float)cw_random_uniform(random);
    return u < 1 ? u : 0x1.fffffep-1F;
}

static double uniform(cw_random *random, float low, float high)
{
    return low <= high ? low + (high - low) * unit(random) : NAN;
}

static double standard_uniform(cw_random *random)
{
    return unit(random);
}

static double random_sign(cw_random *random)
{
    return uniform(random, -1, 1) >= 0 ? 1 : -1;
}

static double random_integer(cw_random *random, float most)
{
    return rint(uniform(random, 0, most));
}

static double normal(cw_random *random, float mean, float deviation)
{
    return deviation >= 0 ? cw_random_normal(random, mean, deviation) : NAN;
}

static double exponential(cw_random *random, float mean)
{
    return mean >= 0 ? cw_random_exponential(random, mean) : NAN;
}

static double poisson(cw_random *random, float mean)
{
    return mean >= 0 ? cw_random_poisson(random, mean) : NAN;
}

static double binomial(cw_random *random, float trials, float probability)
{
    const bool valid = trials >= 0 && cw_real_whole(trials) && probability >= 0 && probability <= 1;
    return valid ? cw_random_binomial(random, trials, probability) : NAN;
}

static double gamma_by_rate(cw_random *random, float rate, float shape)
{
    return rate > 0 && shape > 0 ? cw_random_gamma(random, shape) / rate : NAN;
}

static double chi_square(cw_random *random, float freedom)
{
    return freedom > 0 ? 2 * cw_random_gamma(random, freedom / 2.0) : NAN;
}

/* The logarithm of a gamma variate, which for a small shape would itself underflow. */
static double log_gamma_variate(cw_random *random, double shape)
{
    const double shrink = log(cw_random_uniform(random)) / shape;
    return shrink + log(cw_random_gamma(random, shape + 1));
}

static double gamma_ratio(cw_random *random, double upper_shape, double lower_shape)
{
    if (upper_shape <= 0 || lower_shape <= 0)
        return NAN;
    const double upper = log_gamma_variate(random, upper_shape);
    return exp(upper - log_gamma_variate(random, lower_shape));
}

static double fisher(cw_random *random, float upper_freedom, float lower_freedom)
{
    return gamma_ratio(random, upper_freedom / 2.0, lower_freedom / 2.0) * lower_freedom / upper_freedom;
}

static double beta(cw_random *random, float a, float b)
{
    return 1 / (1 + gamma_ratio(random, b, a));
}

const cw_distribution cw_distributions[] = {
    {"random", .nullary = standard_uniform},
    {"randomSign", .nullary = random_sign},
    {"randInt", .unary = random_integer},
    {"exponential", .unary = exponential},
    {"poisson", .unary = poisson},
    {"chi", .unary = chi_square},
    {"uniform", .binary = uniform},
    {"normal", .binary = normal},
    {"binomial", .binary = binomial},
    {"gamma", .binary = gamma_by_rate},
    {"f", .binary = fisher},
    {"beta", .binary = beta},
    {0},
};

double cw_distribution_draw(const cw_frame *frame, ptrdiff_t cell, uint32_t place, uint32_t distribution, double a,
                            double b)
{
    const float first = (float)a, second = (float)b;
    if (!isfinite(first) || !isfinite(second))
        return NAN;
    const cw_distribution *from = &cw_distributions[distribution];
    const cw_time now = {frame->time_ns, frame->round};
    cw_random random = cw_random_at(frame->seed, frame->cell_id(frame, cell), now, place);
    const double drawn = from->binary  ? from->binary(&random, first, second)
                         : from->unary ? from->unary(&random, first)
                                       : from->nullary(&random);
    return cw_real_saturate((float)drawn);
}
