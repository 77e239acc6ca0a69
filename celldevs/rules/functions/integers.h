/* Functions of whole numbers. Each ends quickly on any argument, and gives `?` outside its domain. */
#ifndef CELLDEVS_RULES_FUNCTIONS_INTEGERS_H
#define CELLDEVS_RULES_FUNCTIONS_INTEGERS_H

double cw_remainder(double a, double b);
double cw_factorial(double n);
double cw_combinations(double m, double k);
double cw_gcd(double a, double b);
double cw_lcm(double a, double b);
double cw_is_prime(double n); /* 1 or 0 */
double cw_next_prime(double x);
double cw_nth_prime(double n);

#endif
