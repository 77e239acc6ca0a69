#include "celldevs/rules/functions/integers.h"

#include <math.h>

#include "celldevs/rules/runtime/scalar.h"

/* From here on, a double holds only even numbers. */
#define EXACT_LIMIT 0x1p53

enum { LAST_PRIME_INDEX = 1000000, SIEVE_SPAN = 4096, LONG_PRODUCT = 4096 };

static bool is_whole(double x)
{
    return isfinite(x) && cw_real_whole(x);
}

static bool fits_integer(double x)
{
    return fabs(x) < EXACT_LIMIT && (double)(int64_t)x == x;
}

double cw_remainder(double a, double b)
{
    /* The C library's fmod works a bit at a time. */
    if (fits_integer(a) && fits_integer(b) && b != 0)
        return copysign((double)((int64_t)a % (int64_t)b), a);
    return fmod(a, b);
}

double cw_factorial(double n)
{
    if (!is_whole(n) || n < 0)
        return NAN;
    double product = 1;
    for (int factor = 2; factor <= n && isfinite(product); factor++)
        product *= factor;
    return product;
}

double cw_combinations(double m, double k)
{
    if (!is_whole(m) || !is_whole(k) || m <= 0 || m < k)
        return NAN;
    /* By symmetry every factor of a long product can be 2 or more, so that it soon overflows. */
    if (k > LONG_PRODUCT)
        k = fmin(k, m - k);
    double product = 1;
    for (int w = 0; w < k && isfinite(product); w++)
        product *= (m - w) / (k - w);
    return product;
}

double cw_gcd(double a, double b)
{
    if (!is_whole(a) || !is_whole(b))
        return NAN;
    while (b != 0) {
        const double rest = cw_remainder(a, b);
        a = b;
        b = rest;
    }
    return fabs(a);
}

double cw_lcm(double a, double b)
{
    const double divisor = cw_gcd(a, b);
    return divisor == 0 ? 0 : fabs(a / divisor * b);
}

static uint64_t multiply_modulo(uint64_t a, uint64_t b, uint64_t modulus)
{
    return (uint64_t)((unsigned __int128)a * b % modulus);
}

static uint64_t power_modulo(uint64_t base, uint64_t exponent, uint64_t modulus)
{
    uint64_t result = 1;
    for (; exponent; exponent /= 2, base = multiply_modulo(base, base, modulus))
        if (exponent % 2)
            result = multiply_modulo(result, base, modulus);
    return result;
}

static bool passes_miller_rabin(uint64_t n, uint64_t base)
{
    const int twos = __builtin_ctzll(n - 1);
    uint64_t x = power_modulo(base, (n - 1) >> twos, n);
    if (x == 1)
        return true;
    for (int i = 1; i < twos && x != n - 1; i++)
        x = multiply_modulo(x, x, n);
    return x == n - 1;
}

/* These bases leave no false prime under 3.8e18. */
static bool is_prime(uint64_t n)
{
    static const uint64_t bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
    const size_t count = sizeof bases / sizeof *bases;
    for (size_t i = 0; i < count; i++)
        if (n % bases[i] == 0)
            return n == bases[i];
    for (size_t i = 0; i < count; i++)
        if (!passes_miller_rabin(n, bases[i]))
            return false;
    return true;
}

double cw_is_prime(double n)
{
    return fits_integer(n) && n >= 2 && is_prime((uint64_t)n);
}

double cw_next_prime(double x)
{
    if (x < 2)
        return 2;
    if (!(x < EXACT_LIMIT))
        return NAN;
    uint64_t n = (uint64_t)x + 1;
    while (!is_prime(n))
        n++;
    return (double)n < EXACT_LIMIT ? (double)n : NAN;
}

/* Marks the odd composites among the SIEVE_SPAN numbers from `first`. */
static void sieve(uint32_t first, bool *composite)
{
    for (uint32_t divisor = 3; divisor * divisor < first + SIEVE_SPAN; divisor += 2) {
        const uint32_t cofactor = (first + divisor - 1) / divisor | 1;
        for (uint32_t n = divisor * (cofactor > divisor ? cofactor : divisor); n < first + SIEVE_SPAN; n += 2 * divisor)
            composite[n - first] = true;
    }
}

double cw_nth_prime(double n)
{
    if (!is_whole(n) || n < 1 || n > LAST_PRIME_INDEX)
        return NAN;
    uint32_t left = (uint32_t)n - 1;
    for (uint32_t first = 3; left; first += SIEVE_SPAN) {
        bool composite[SIEVE_SPAN] = {false};
        sieve(first, composite);
        for (uint32_t i = 0; i < SIEVE_SPAN; i += 2)
            if (!composite[i] && !--left)
                return first + i;
    }
    return 2;
}
