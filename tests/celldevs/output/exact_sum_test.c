#include <cellwarp/kernel.h>

#include <float.h>
#include <math.h>

#include "celldevs/output/series/exact_sum.h"
#include "tests/support/suite.h"

static double sum_of(const double *terms, size_t count)
{
    cw_exact_sum sum = {0};
    for (size_t i = 0; i < count; i++)
        cw_exact_sum_add(&sum, terms[i], 1);
    return cw_exact_sum_value(&sum, 0);
}

#define SUM(...) sum_of((const double[]){__VA_ARGS__}, sizeof(const double[]){__VA_ARGS__} / sizeof(double))

START_TEST(nothing_is_lost_before_the_one_rounding)
{
    ck_assert(SUM(1e300, 1, -1e300) == 1);
    ck_assert(SUM(DBL_MAX, DBL_MAX, -DBL_MAX) == DBL_MAX);
    ck_assert(SUM(-DBL_MAX, -DBL_MAX) == -INFINITY);
    ck_assert(SUM(DBL_TRUE_MIN, DBL_MIN, DBL_TRUE_MIN, -DBL_MIN) == 2 * DBL_TRUE_MIN);
    ck_assert(SUM(1, 0x1p-53) == 1);
    ck_assert(SUM(1, 0x1p-53, 0x1p-900) == 1 + 0x1p-52);
    ck_assert(SUM(-1, -0x1p-52, -0x1p-53) == -1 - 0x1p-51);
    ck_assert(SUM(2.5, -2.5) == 0 && !signbit(SUM(-2.5, 2.5)));
}
END_TEST

/* The processor rounds one addition or one product correctly. */
START_TEST(two_terms_and_repeats_agree_with_the_processor)
{
    cw_random random = cw_random_at(first_seed(), 0, (cw_time){0}, 0);
    for (int i = 0; i < 20000; i++) {
        const int exponent = (int)(cw_random_bits(&random) % 2000) - 1080;
        const double a = ldexp(cw_random_normal(&random, 0, 1), exponent);
        const double b = ldexp(cw_random_normal(&random, 0, 1), exponent + (int)(cw_random_bits(&random) % 70));
        const uint64_t times = cw_random_bits(&random) >> 24;
        cw_exact_sum repeated = {0};
        cw_exact_sum_add(&repeated, a, times);
        if (SUM(a, b) != a + b || cw_exact_sum_value(&repeated, 0) != a * (double)times)
            ck_abort_msg("%a and %a", a, b);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, nothing_is_lost_before_the_one_rounding);
    tcase_add_test(tests, two_terms_and_repeats_agree_with_the_processor);
}
