#include "celldevs/rules/functions/functions.h"

#include <math.h>

#include "celldevs/rules/functions/integers.h"
#include "celldevs/rules/runtime/scalar.h"

/* As in CD++: how near a pole the tangent is infinite, and the freezing point in kelvins. */
#define POLE_WIDTH 7.55e-8
#define FREEZING 273

static double natural_log(double x)
{
    return x > 0 ? log(x) : NAN;
}

static double decimal_log(double x)
{
    return x > 0 ? log10(x) : NAN;
}

static double log_to_base(double x, double base)
{
    return natural_log(x) / natural_log(base);
}

static double power(double base, double exponent)
{
    return base >= 0 && cw_real_whole(exponent) ? pow(base, exponent) : NAN;
}

static double root(double x, double degree)
{
    if (x < 0 || degree == 0)
        return NAN;
    return x == 0 ? 0 : exp(1 / degree * log(x));
}

static double reciprocal(double x)
{
    return x == 0 ? INFINITY : 1 / x;
}

static double tangent(double x)
{
    const double turn = fmod(x, 2 * M_PI);
    return fabs(turn - M_PI_2) < POLE_WIDTH || fabs(turn - 3 * M_PI_2) < POLE_WIDTH ? CW_LARGEST : tan(turn);
}

static double secant(double x)
{
    return reciprocal(cos(x));
}

static double cosecant(double x)
{
    return reciprocal(sin(x));
}

static double cotangent(double x)
{
    return reciprocal(tangent(x));
}

static double hyperbolic_secant(double x)
{
    return reciprocal(cosh(x));
}

static double hyperbolic_cosecant(double x)
{
    return reciprocal(sinh(x));
}

static double arc_secant(double x)
{
    return acos(reciprocal(x));
}

static double arc_cotangent(double x)
{
    return atan2(1, x);
}

static double area_tangent(double x)
{
    return fabs(x) == 1 ? INFINITY : atanh(x);
}

static double area_cotangent(double x)
{
    return fabs(x) == 1 ? INFINITY : log((x + 1) / (x - 1)) / 2;
}

static double area_secant(double x)
{
    return acosh(reciprocal(x));
}

static double area_cosecant(double x)
{
    return asinh(reciprocal(x));
}

static double radius(double x, double y)
{
    return sqrt(x * x + y * y);
}

static double hypotenuse(double a, double b)
{
    return a < 0 || b < 0 ? NAN : radius(a, b);
}

static double angle(double x, double y, double tolerance)
{
    return atan(cw_real_divide(y, x, tolerance));
}

static double polar_x(double r, double a)
{
    return r < 0 ? NAN : r * cos(a);
}

static double polar_y(double r, double a)
{
    return r < 0 ? NAN : r * sin(a);
}

static double to_radians(double degrees)
{
    return degrees * M_PI / 180;
}

static double to_degrees(double radians)
{
    return radians * 180 / M_PI;
}

static double celsius_to_fahrenheit(double x)
{
    return 9 * x / 5 + 32;
}

static double fahrenheit_to_celsius(double x)
{
    return (x - 32) * 5 / 9;
}

static double celsius_to_kelvin(double x)
{
    return x + FREEZING;
}

static double kelvin_to_celsius(double x)
{
    return x - FREEZING;
}

static double kelvin_to_fahrenheit(double x)
{
    return celsius_to_fahrenheit(kelvin_to_celsius(x));
}

static double fahrenheit_to_kelvin(double x)
{
    return celsius_to_kelvin(fahrenheit_to_celsius(x));
}

const cw_function cw_functions[] = {
    {"-", .unary = cw_real_negate, .operation = "negate"},
    {"abs", .unary = cw_real_abs, .operation = "abs"},
    {"sign", .unary = cw_real_sign, .operation = "sign"},
    {"trunc", .unary = cw_real_floor, .operation = "floor"},
    {"truncUpper", .unary = cw_real_ceil, .operation = "ceil"},
    {"round", .unary = cw_real_round, .operation = "round"},
    {"sqrt", .unary = cw_real_sqrt, .operation = "sqrt"},
    {"min", .binary = cw_real_min, .operation = "min"},
    {"max", .binary = cw_real_max, .operation = "max"},
    {"isUndefined", .unary = cw_real_is_undefined, .operation = "is_undefined", .predicate = true},
    {"isInt", .unary = cw_real_is_whole, .operation = "is_whole", .predicate = true},
    {"even", .unary = cw_real_is_even, .operation = "is_even", .predicate = true},
    {"odd", .unary = cw_real_is_odd, .operation = "is_odd", .predicate = true},
    {"isPrime", .unary = cw_is_prime, .predicate = true},
    {"fractional", .unary = cw_real_fractional, .operation = "fractional"},
    {"remainder", .binary = cw_remainder, .for_integers = "remainder"},
    {"exp", .unary = exp},
    {"ln", .unary = natural_log},
    {"log", .unary = decimal_log},
    {"logn", .binary = log_to_base},
    {"power", .binary = power},
    {"root", .binary = root},
    {"sin", .unary = sin},
    {"cos", .unary = cos},
    {"tan", .unary = tangent},
    {"sec", .unary = secant},
    {"cosec", .unary = cosecant},
    {"cotan", .unary = cotangent},
    {"sinh", .unary = sinh},
    {"cosh", .unary = cosh},
    {"tanh", .unary = tanh},
    {"sech", .unary = hyperbolic_secant},
    {"cosech", .unary = hyperbolic_cosecant},
    {"asin", .unary = asin},
    {"acos", .unary = acos},
    {"atan", .unary = atan},
    {"asec", .unary = arc_secant},
    {"acotan", .unary = arc_cotangent},
    {"asinh", .unary = asinh},
    {"acosh", .unary = acosh},
    {"atanh", .unary = area_tangent},
    {"acotanh", .unary = area_cotangent},
    {"asech", .unary = area_secant},
    {"acosech", .unary = area_cosecant},
    {"fact", .unary = cw_factorial},
    {"comb", .binary = cw_combinations},
    {"gcd", .binary = cw_gcd},
    {"lcm", .binary = cw_lcm},
    {"nextPrime", .unary = cw_next_prime},
    {"nth_prime", .unary = cw_nth_prime},
    {"hip", .binary = hypotenuse},
    {"rectToPolar_r", .binary = radius},
    {"rectToPolar_angle", .dividing = angle},
    {"polarToRect_x", .binary = polar_x},
    {"polarToRect_y", .binary = polar_y},
    {"degToRad", .unary = to_radians},
    {"radToDeg", .unary = to_degrees},
    {"CtoF", .unary = celsius_to_fahrenheit},
    {"FtoC", .unary = fahrenheit_to_celsius},
    {"CtoK", .unary = celsius_to_kelvin},
    {"KtoC", .unary = kelvin_to_celsius},
    {"KtoF", .unary = kelvin_to_fahrenheit},
    {"FtoK", .unary = fahrenheit_to_kelvin},
    {0},
};

double cw_function_call(uint32_t function, double a, double b, double tolerance)
{
    const cw_function *called = &cw_functions[function];
    if (isunordered(a, b) && !called->predicate)
        return NAN;
    if (called->unary)
        return cw_real_saturate(called->unary(a));
    return cw_real_saturate(called->binary ? called->binary(a, b) : called->dividing(a, b, tolerance));
}
