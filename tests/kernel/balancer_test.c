/* How the balancer shares work out. */
#include "kernel/sync/policies.h"
#include "statesave/layer.h"
#include "tests/support/suite.h"

enum { LPS = 4 };

static void balance(const cw_load before[LPS], double after[LPS])
{
    for (uint32_t lp = 0; lp < LPS; lp++)
        after[lp] = before[lp].work;
    for (uint32_t from = 0; from < LPS; from++) {
        cw_buffer transfers = {0};
        ck_assert(cw_activity_balancer.plan(before, LPS, from, &transfers));
        const cw_transfer *each = transfers.data;
        for (size_t i = 0; i < CW_COUNT(transfers, cw_transfer); i++) {
            after[from] -= each[i].work;
            after[each[i].to] += each[i].work;
        }
        cw_buffer_release(&transfers);
    }
}

START_TEST(work_is_shared_evenly_among_like_lps)
{
    double after[LPS];
    balance((const cw_load[LPS]){{0, 0, true}, {700, 5, false}, {20, 2, true}, {480, 5, false}}, after);
    for (uint32_t lp = 0; lp < LPS; lp++)
        ck_assert_double_eq_tol(after[lp], 300, 1e-9);
}
END_TEST

START_TEST(a_slow_lp_is_relieved)
{
    double after[LPS];
    balance((const cw_load[LPS]){{250, 3, false}, {250, 3, false}, {250, 1, false}, {250, 3, false}}, after);
    for (uint32_t lp = 0; lp < LPS; lp++)
        ck_assert_double_eq_tol(after[lp], lp == 2 ? 100 : 300, 1e-9);
}
END_TEST

START_TEST(an_lp_so_slow_that_the_others_idle_is_relieved)
{
    double after[LPS];
    balance((const cw_load[LPS]){{250, 8, true}, {250, 8, true}, {250, 1, false}, {250, 8, true}}, after);
    for (uint32_t lp = 0; lp < LPS; lp++)
        ck_assert_double_eq_tol(after[lp], lp == 2 ? 40 : 320, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, work_is_shared_evenly_among_like_lps);
    tcase_add_test(tests, a_slow_lp_is_relieved);
    tcase_add_test(tests, an_lp_so_slow_that_the_others_idle_is_relieved);
}
