/* Polynomials in time, of degree 3 at most. */
#ifndef MODELS_ATOMICS_POLYNOMIAL_H
#define MODELS_ATOMICS_POLYNOMIAL_H

#define CW_MAX_DEGREE 3

typedef struct {
    double c[CW_MAX_DEGREE + 1]; /* c[k] goes with t^k */
} cw_polynomial;

/* The same curve, with its origin moved `t` forward. */
cw_polynomial cw_polynomial_shifted(cw_polynomial p, double t);
/* INFINITY if there is none. As in CD++, a leading coefficient under a thousandth of the next one counts as 0. */
double cw_polynomial_least_positive_root(cw_polynomial p);

#endif
