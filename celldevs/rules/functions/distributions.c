/* As in CD++, arguments and results have single precision, and invalid arguments give `?`. */
#include "celldevs/rules/functions/functions.h"

#include <math.h>

#include "celldevs/rules/runtime/scalar.h"
#include "kernel/layer.h"

/* Rounding must not reach 1, or `random < 1` could fail. */
static float unit_of(double uniform)
{
    const float u = (float)uniform;
    return u < 1 ? u : 0x1.fffffep-1F;
}

static double uniform(float unit, float low, float high)
{
    return low <= high ? low + (high - low) * unit : NAN;
}

static double standard_uniform(float unit, float a, float b)
{
    (void)a, (void)b;
    return unit;
}

static double random_sign(float unit, float a, float b)
{
    (void)a, (void)b;
    return uniform(unit, -1, 1) >= 0 ? 1 : -1;
}

static double random_integer(float unit, float most, float b)
{
    (void)b;
    return rint(uniform(unit, 0, most));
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
    {"random", .of_unit = standard_uniform},
    {"randomSign", .of_unit = random_sign},
    {"randInt", .of_unit = random_integer, .arity = 1},
    {"exponential", .unary = exponential, .arity = 1},
    {"poisson", .unary = poisson, .arity = 1},
    {"chi", .unary = chi_square, .arity = 1},
    {"uniform", .of_unit = uniform, .arity = 2},
    {"normal", .binary = normal, .arity = 2},
    {"binomial", .binary = binomial, .arity = 2},
    {"gamma", .binary = gamma_by_rate, .arity = 2},
    {"f", .binary = fisher, .arity = 2},
    {"beta", .binary = beta, .arity = 2},
    {0},
};

double cw_distribution_draw(const cw_frame *frame, ptrdiff_t cell, uint32_t place, uint32_t distribution, double a,
                            double b)
{
    const float first = (float)a, second = (float)b;
    if (!isfinite(first) || !isfinite(second))
        return NAN;
    const cw_distribution *from = &cw_distributions[distribution];
    const uint64_t id = frame->cell_id(frame, cell);
    const cw_time now = {frame->time_ns, frame->round};
    if (from->of_unit)
        return cw_real_saturate(
            (float)from->of_unit(unit_of(cw_first_uniform(frame->seed, id, now, place)), first, second));
    cw_random random = cw_random_at(frame->seed, id, now, place);
    return cw_real_saturate((float)(from->binary ? from->binary(&random, first, second) : from->unary(&random, first)));
}

bool cw_distribution_is_defined(uint32_t distribution, double a, double b)
{
    const cw_distribution *from = &cw_distributions[distribution];
    const float first = (float)a, second = (float)b;
    if (!isfinite(first) || !isfinite(second))
        return false;
    return from->of_unit ? isfinite(from->of_unit(1, first, second))
                         : (from->unary == exponential && first >= 0) || (from->binary == normal && second >= 0);
}

enum { WORD_CELLS = 64, GROUP = 8 };

typedef float group_floats __attribute__((vector_size(GROUP * sizeof(float))));
typedef int32_t group_bits __attribute__((vector_size(GROUP * sizeof(float))));
typedef double group_doubles __attribute__((vector_size(GROUP * sizeof(double)), aligned(sizeof(double))));

/* As `uniform` of `unit_of` for each, where no result overflows. To round, all must be from 0 to 2^23. */
static inline __attribute__((always_inline)) void stretch_all(double *numbers, size_t count, float low, float high,
                                                              bool rounds)
{
    const float whole = rounds ? 0x1p23F : 0;
    for (size_t at = 0; at < count; at += GROUP) {
        group_floats unit = __builtin_convertvector(*(group_doubles *)(numbers + at), group_floats);
        unit = (group_floats)((group_bits)unit + (unit >= 1));
        const group_floats stretched = low + (high - low) * unit;
        *(group_doubles *)(numbers + at) =
            __builtin_convertvector(rounds ? stretched + whole - whole : stretched, group_doubles);
    }
}

static inline __attribute__((always_inline)) void convert_all(const cw_distribution *from, double *numbers,
                                                              size_t count, float a, float b)
{
    if (from->of_unit == standard_uniform)
        stretch_all(numbers, count, 0, 1, false);
    else if (from->of_unit == uniform && -0x1p100F < a && a <= b && b < 0x1p100F)
        stretch_all(numbers, count, a, b, false);
    else if (from->of_unit == random_integer && a > 0 && a < 0x1p23F)
        stretch_all(numbers, count, 0, a, true);
    else
        for (size_t i = 0; i < count; i++)
            numbers[i] = cw_real_saturate((float)from->of_unit(unit_of(numbers[i]), a, b));
}

static inline __attribute__((always_inline)) void clear_word(double *numbers)
{
#pragma GCC unroll 8
    for (size_t at = 0; at < WORD_CELLS; at += GROUP)
        *(group_doubles *)(numbers + at) = (group_doubles){0};
}

/* Each stage has a loop of its own, which can work on vectors. */
CW_WIDE_LOOPS void cw_distribution_draw_word(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint32_t place,
                                             uint32_t distribution, double a, double b, double *drawn)
{
    const cw_distribution *from = &cw_distributions[distribution];
    const float first = (float)a, second = (float)b;
    clear_word(drawn);
    if (!from->of_unit || !isfinite(first) || !isfinite(second)) {
        for (; mask; mask &= mask - 1)
            drawn[__builtin_ctzll(mask)] =
                cw_distribution_draw(frame, WORD_CELLS * word + __builtin_ctzll(mask), place, distribution, a, b);
        return;
    }
    uint64_t ids[WORD_CELLS];
    double numbers[WORD_CELLS];
    clear_word(numbers);
    const size_t count = frame->list_ids(frame, word, mask, ids);
    cw_first_uniforms(frame->seed, ids, count, (cw_time){frame->time_ns, frame->round}, place, numbers);
    convert_all(from, numbers, count, first, second);
    for (size_t i = 0; i < count; i++, mask &= mask - 1)
        drawn[__builtin_ctzll(mask)] = numbers[i];
}
