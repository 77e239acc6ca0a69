#include "models/atomics/polynomial.h"

#include <math.h>
#include <stdbool.h>

cw_polynomial cw_polynomial_shifted(cw_polynomial p, double t)
{
    for (int settled = 0; settled < CW_MAX_DEGREE; settled++)
        for (int k = CW_MAX_DEGREE - 1; k >= settled; k--)
            p.c[k] += t * p.c[k + 1];
    return p;
}

static double if_positive(double root)
{
    return root > 0 ? root : INFINITY;
}

/* In the form that subtracts no nearly equal numbers. */
static double quadratic_root(double a, double b, double c)
{
    const double discriminant = b * b - 4 * a * c;
    if (discriminant < 0)
        return INFINITY;
    const double q = -(b + copysign(sqrt(discriminant), b)) / 2;
    return fmin(if_positive(q / a), if_positive(c / q));
}

/* Of t^3 + a t^2 + b t + c: Cardano's formula for one real root, and Viete's for three. */
static double cubic_root(double a, double b, double c)
{
    const double q = (a * a - 3 * b) / 9, r = (2 * a * a * a - 9 * a * b + 27 * c) / 54;
    if (q <= 0 || r * r > q * q * q) {
        const double u = -cbrt(r + copysign(sqrt(r * r - q * q * q), r));
        return if_positive(u + (u == 0 ? 0 : q / u) - a / 3);
    }
    const double angle = acos(fmax(-1, fmin(1, r / sqrt(q * q * q))));
    double least = INFINITY;
    for (int turn = 0; turn < 3; turn++)
        least = fmin(least, if_positive(-2 * sqrt(q) * cos((angle + 2 * M_PI * turn) / 3) - a / 3));
    return least;
}

static bool leads(cw_polynomial p, int degree)
{
    return p.c[degree] != 0 && 1000 * fabs(p.c[degree]) >= fabs(p.c[degree - 1]);
}

double cw_polynomial_least_positive_root(cw_polynomial p)
{
    if (leads(p, 3))
        return cubic_root(p.c[2] / p.c[3], p.c[1] / p.c[3], p.c[0] / p.c[3]);
    if (leads(p, 2))
        return quadratic_root(p.c[2], p.c[1], p.c[0]);
    return p.c[1] == 0 ? INFINITY : if_positive(-p.c[0] / p.c[1]);
}
