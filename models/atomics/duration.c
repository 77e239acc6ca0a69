#include "models/atomics/duration.h"

#include <math.h>
#include <string.h>

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } sign_rule;

static const struct {
    const char *name, *mean_key;
    sign_rule mean_sign;
} kinds[] = {[CW_CONSTANT] = {"constant", "value", ANY_SIGN},
             [CW_NORMAL] = {"normal", "mean", ANY_SIGN},
             [CW_EXPONENTIAL] = {"exponential", "mean", NOT_NEGATIVE},
             [CW_POISSON] = {"poisson", "mean", NOT_NEGATIVE},
             [CW_CHI_SQUARE] = {"chi", "degreesFreedom", POSITIVE}};

#define KIND_NAMES "constant, normal, exponential, poisson or chi"

static bool read_single(cw_parameters *parameters, const char *key, sign_rule sign, float *value, cw_error *error)
{
    double number;
    if (!cw_parameter_number(parameters, key, true, &number, error))
        return false;
    *value = (float)number;
    if (!isfinite(*value))
        return cw_parameter_refuse(parameters, key, error, "%s must be a finite number", key);
    if ((sign == NOT_NEGATIVE && *value < 0) || (sign == POSITIVE && *value <= 0))
        return cw_parameter_refuse(parameters, key, error, "%s must be %s", key,
                                   sign == POSITIVE ? "above 0" : "0 or more");
    return true;
}

bool cw_distribution_configure(cw_distribution *distribution, cw_parameters *parameters, cw_error *error)
{
    const char *name = cw_parameter_word(parameters, "distribution");
    if (!name)
        return cw_parameter_refuse(parameters, "distribution", error,
                                   "the key 'distribution' is missing; it is one of " KIND_NAMES);
    for (size_t kind = 0; kind < sizeof kinds / sizeof *kinds; kind++) {
        if (strcmp(name, kinds[kind].name) != 0)
            continue;
        distribution->kind = (cw_distribution_kind)kind;
        return read_single(parameters, kinds[kind].mean_key, kinds[kind].mean_sign, &distribution->mean, error) &&
               (kind != CW_NORMAL ||
                read_single(parameters, "deviation", NOT_NEGATIVE, &distribution->deviation, error));
    }
    return cw_parameter_refuse(parameters, "distribution", error, "unknown distribution '%s'; write " KIND_NAMES, name);
}

static double draw(const cw_distribution *distribution, cw_random *random)
{
    switch (distribution->kind) {
    case CW_NORMAL:
        return cw_random_normal(random, distribution->mean, distribution->deviation);
    case CW_EXPONENTIAL:
        return cw_random_exponential(random, distribution->mean);
    case CW_POISSON:
        return cw_random_poisson(random, distribution->mean);
    case CW_CHI_SQUARE:
        return 2 * cw_random_gamma(random, distribution->mean / 2.0);
    default:
        return distribution->mean;
    }
}

int64_t cw_distribution_sample(const cw_distribution *distribution, cw_simulator *simulator)
{
    const double seconds = fabsf((float)draw(distribution, cw_simulator_random(simulator)));
    const double exact = seconds * CW_SECOND;
    const int64_t ns = cw_duration_of(seconds);
    /* In single precision 0.01 s is a shade under 10 ms. Rounding must not make it a tie with a cell's 10 ms. */
    if (ns % CW_MILLISECOND == 0)
        return ns + (exact > (double)ns) - (exact < (double)ns);
    return ns;
}

int64_t cw_duration_of(double seconds)
{
    const double ns = seconds * CW_SECOND;
    return ns < (double)CW_NEVER ? llround(ns) : CW_NEVER;
}
