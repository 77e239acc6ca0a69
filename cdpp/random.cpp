// All of a model's random numbers come from its own stream, so they follow the seed and not the ranks. To set another
// seed, which is usually the clock, has no effect.
#include <stdlib.h>

#include <cdpp/randlib.hpp>
#include <cdpp/runtime.hpp>

// A model may bring its own RANLIB.
#define REPLACEABLE __attribute__((weak))

using cdpp::draws;

static double positive(double number, const char *what)
{
    if (!(number > 0))
        cdpp::escape("%s must be above 0, and is %g", what, number);
    return number;
}

static double gamma_of(double shape, const char *what) { return cw_random_gamma(draws(), positive(shape, what)); }

extern "C" {

// The linker's --wrap sends the C library's functions here.
int __wrap_rand() { return (int)(cw_random_bits(draws()) % (RAND_MAX + 1ULL)); }
long __wrap_random() { return (long)(cw_random_bits(draws()) >> 33); }
long __wrap_lrand48() { return __wrap_random(); }
double __wrap_drand48() { return cw_random_uniform(draws()); }
// This is libstdc++'s std::random_device, from which models seed their own generators.
unsigned __wrap__ZNSt13random_device9_M_getvalEv(void *) { return (unsigned)(cw_random_bits(draws()) >> 32); }

REPLACEABLE void setall(long, long) {}

// 23 bits and a half, so that single precision does not round it to 0 or 1.
REPLACEABLE float ranf() { return ((float)(cw_random_bits(draws()) >> 41) + 0.5F) / (1 << 23); }
REPLACEABLE float genunf(float low, float high) { return low + (high - low) * ranf(); }
REPLACEABLE float gennor(float mean, float deviation) { return mean + deviation * snorm(); }
REPLACEABLE float genexp(float mean) { return mean * sexpo(); }
REPLACEABLE float snorm() { return (float)cw_random_normal(draws(), 0, 1); }
REPLACEABLE float sexpo() { return (float)cw_random_exponential(draws(), 1); }
REPLACEABLE float genchi(float degrees) { return (float)(2 * gamma_of(degrees / 2.0, "half the degrees of freedom")); }

REPLACEABLE float gengam(float rate, float shape)
{
    return (float)(gamma_of(shape, "gamma's shape") / positive(rate, "gamma's rate"));
}

REPLACEABLE float genbet(float a, float b)
{
    const double first = gamma_of(a, "beta's first shape");
    return (float)(first / (first + gamma_of(b, "beta's second shape")));
}

REPLACEABLE float genf(float numerator_degrees, float denominator_degrees)
{
    const float numerator = genchi(numerator_degrees) / numerator_degrees;
    return numerator / (genchi(denominator_degrees) / denominator_degrees);
}

REPLACEABLE long ignuin(long low, long high)
{
    if (high < low)
        cdpp::escape("there is no whole number from %ld to %ld", low, high);
    return low + (long)(cw_random_uniform(draws()) * ((double)high - (double)low + 1));
}

REPLACEABLE long ignpoi(float mean)
{
    return mean == 0 ? 0 : (long)cw_random_poisson(draws(), positive(mean, "a Poisson mean"));
}

REPLACEABLE long ignbin(long trials, float probability)
{
    if (trials < 0 || !(probability >= 0 && probability <= 1))
        cdpp::escape("a binomial draw cannot have %ld trials of probability %g", trials, probability);
    return (long)cw_random_binomial(draws(), (double)trials, probability);
}
}
