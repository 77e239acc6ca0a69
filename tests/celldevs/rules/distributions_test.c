/* Each distribution against its moments and one exact probability. The seed is fixed, and so is the outcome. */
#include <math.h>
#include <string.h>

#include "celldevs/rules/functions/functions.h"
#include "tests/celldevs/rules/rig.h"
#include "tests/support/suite.h"

enum { DRAWS = 100000, STANDARD_ERRORS = 5 };

static const struct {
    const char *text;
    double mean, variance;
    double point, share; /* of draws at or below the point */
} laws[] = {
    {"random", 0.5, 1.0 / 12, 0.1, 0.1},
    {"uniform(-2,6)", 2, 64.0 / 12, 0, 0.25},
    {"randInt(4)", 2, 1.5, 0, 0.125},
    {"randomSign", 0, 1, -1, 0.5},
    {"normal(3,2)", 3, 4, 1, 0.158655},
    {"exponential(2)", 2, 4, 2, 0.632121},
    {"poisson(3)", 3, 3, 1, 0.199148},
    {"poisson(100)", 100, 100, 90, 0.171385},
    {"poisson(1000000)", 1e6, 1e6, 1e6, 0.500266},
    {"gamma(2,3)", 1.5, 0.75, 1, 0.323324},
    {"gamma(1,0.5)", 0.5, 0.5, 0.5, 0.682689},
    {"chi(4)", 4, 8, 2, 0.264241},
    {"f(2,20)", 10.0 / 9, 125.0 / 81, 1, 0.614457},
    {"beta(2,3)", 0.4, 0.04, 0.5, 0.6875},
    {"beta(0.001,0.001)", 0.5, 0.249501, 0.5, 0.5},
    {"binomial(10,0.25)", 2.5, 1.875, 1, 0.244025},
    {"binomial(100,0.5)", 50, 25, 45, 0.184101},
    {"binomial(1000000,0.25)", 250000, 187500, 250000, 0.500537},
    {"random + random", 1, 1.0 / 6, 0.5, 0.125},
};

static rig *drawing(const char *expression)
{
    rig *block = rig_create(1);
    cw_buffer text = {0};
    text_add(&text, "{%s} 0 {t}", expression);
    ck_assert_msg(rig_parse(block, text.data), "%s", block->error.message);
    cw_buffer_release(&text);
    return block;
}

static double draw(rig *block, ptrdiff_t cell)
{
    rig_evaluate(block, 0, cell);
    return block->state.output_values[0];
}

static void assert_near(const char *what, double sum, double expected, double variance)
{
    ck_assert_msg(fabs(sum / DRAWS - expected) <= STANDARD_ERRORS * sqrt(variance / DRAWS) + 1e-12,
                  "the %s is %g, not %g", what, sum / DRAWS, expected);
}

START_TEST(draws_follow_their_law)
{
    rig *block = drawing(laws[_i].text);
    double sum = 0, squares = 0, fourths = 0, below = 0, products = 0, previous = 0;
    for (int i = 0; i < DRAWS; i++) {
        block->frame.time_ns = i / RIG_CELLS;
        const double x = draw(block, i % RIG_CELLS), deviation = x - laws[_i].mean;
        sum += x;
        squares += deviation * deviation;
        fourths += pow(deviation, 4);
        below += x <= laws[_i].point;
        products += deviation * previous;
        previous = deviation;
    }
    const double variance = laws[_i].variance, share = laws[_i].share;
    assert_near("mean", sum, laws[_i].mean, variance);
    assert_near("variance", squares, variance, fabs(fourths / DRAWS - variance * variance));
    assert_near("share", below, share, share * (1 - share));
    assert_near("covariance of neighbours", products, 0, variance * variance);
    rig_destroy(block);
}
END_TEST

static const struct {
    const char *text;
    double always;
} edges[] = {
    {"uniform(2,1)", NAN},
    {"uniform(?,1)", NAN},
    {"uniform(0,inf)", NAN},
    {"uniform(2,2)", 2},
    {"randInt(-1)", NAN},
    {"randInt(0)", 0},
    {"normal(0,-1)", NAN},
    {"normal(3,0)", 3},
    {"exponential(-1)", NAN},
    {"exponential(0)", 0},
    {"poisson(-1)", NAN},
    {"poisson(0)", 0},
    {"gamma(0,1)", NAN},
    {"gamma(1,0)", NAN},
    {"chi(0)", NAN},
    {"f(1,0)", NAN},
    {"beta(0,1)", NAN},
    {"binomial(2.5,1)", NAN},
    {"binomial(2,1.5)", NAN},
    {"binomial(500,1)", 500},
    {"binomial(500,0)", 0},
    {"poisson(1e30)", 1e30F},
    {"binomial(1e30,1)", 1e30F},
    {"gamma(1,1e38)", 1e38F},
    {"binomial(1e38,0.5)", 1e38F / 2},
};

START_TEST(edge_cases_have_one_value)
{
    rig *block = drawing(edges[_i].text);
    for (int cell = 0; cell < RIG_CELLS; cell++) {
        const double x = draw(block, cell);
        ck_assert_msg(isnan(edges[_i].always) ? isnan(x) : x == edges[_i].always, "%s gave %g", edges[_i].text, x);
    }
    rig_destroy(block);
}
END_TEST

START_TEST(a_draw_depends_on_its_key_alone)
{
    rig *block = drawing("if($v = 0, 0, 0 * random) + random");
    const double first = draw(block, 1);
    ck_assert(first == (float)first && draw(block, 2) != first);
    *rig_variable(block, 0, 1) = 1;
    ck_assert(draw(block, 1) == first);
    block->frame.round = 1;
    const double later = draw(block, 1);
    block->frame.seed = 1;
    ck_assert(later != first && draw(block, 1) != later);
    rig_destroy(block);
}
END_TEST

START_TEST(a_word_of_draws_equals_the_single_ones)
{
    static const double arguments[] = {0, -0.0, 1, -1, 0.5, 99, 0x1p23 - 1, 0x1p23, 3e7, -3e38, 3e38, INFINITY, NAN};
    rig *block = rig_create(1);
    cw_random random = cw_random_at(first_seed(), 0, (cw_time){0}, 0);
    for (uint32_t from = 0, place = 0; cw_distributions[from].name; from++) {
        for (int pair = 0; cw_distributions[from].of_unit && pair < LENGTH(arguments) * LENGTH(arguments); pair++) {
            const double a = arguments[pair / LENGTH(arguments)], b = arguments[pair % LENGTH(arguments)];
            const uint64_t mask = cw_random_bits(&random);
            double word[64], alone[64];
            cw_distribution_draw_word(&block->frame, 1, mask, ++place, from, a, b, word);
            for (int i = 0; i < 64; i++)
                alone[i] = mask >> i & 1 ? cw_distribution_draw(&block->frame, 64 + i, place, from, a, b) : 0;
            ck_assert_mem_eq(word, alone, sizeof word);
        }
    }
    rig_destroy(block);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, draws_follow_their_law, 0, LENGTH(laws));
    tcase_add_loop_test(tests, edge_cases_have_one_value, 0, LENGTH(edges));
    tcase_add_test(tests, a_draw_depends_on_its_key_alone);
    tcase_add_test(tests, a_word_of_draws_equals_the_single_ones);
}
