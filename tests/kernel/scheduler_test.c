#include "kernel/queue/scheduler.h"

#include "tests/support/suite.h"

START_TEST(finds_the_least_time_and_then_the_least_index)
{
    enum { MOST = 70 };
    cw_random random = cw_random_at((uint64_t)_i, 0, (cw_time){0}, 0);
    const uint32_t count = 1 + (uint32_t)(cw_random_bits(&random) % MOST);
    cw_time times[MOST];
    for (uint32_t i = 0; i < count; i++)
        times[i] = CW_END_OF_TIME;
    cw_scheduler scheduler;
    ck_assert(
        cw_scheduler_init(&scheduler, (cw_scheduler_kind)(CW_SCHEDULER_TREE + _i % 4), 2 + (uint32_t)_i / 4, count));
    for (uint32_t round = 0, first = 0; round < 1000; round++) {
        const uint64_t bits = cw_random_bits(&random);
        const uint32_t changed = bits % 2 ? first : (uint32_t)(bits >> 32) % count;
        times[changed] = (bits >> 1) % 8 ? (cw_time){(int64_t)(bits >> 8 & 7), bits >> 16 & 1} : CW_END_OF_TIME;
        cw_scheduler_set(&scheduler, changed, times[changed]);
        first = 0;
        for (uint32_t i = 1; i < count; i++)
            first = cw_time_before(times[i], times[first]) ? i : first;
        const cw_queue_key key = cw_scheduler_first(&scheduler);
        ck_assert(cw_time_equal(cw_key_time(key), times[first]));
        ck_assert(times[first].ns == CW_NEVER || cw_key_index(key) == first);
    }
    cw_scheduler_release(&scheduler);
}
END_TEST

START_TEST(the_standard_coordinator_asks_everyone_four_times_a_cycle)
{
    enum { COUNT = 50, CYCLES = 7 };
    cw_scheduler scheduler;
    ck_assert(cw_scheduler_init(&scheduler, CW_SCHEDULER_STANDARD, 0, COUNT));
    for (int64_t ns = 0; ns <= CYCLES; ns++) {
        cw_scheduler_set(&scheduler, 0, (cw_time){ns, 0});
        cw_scheduler_set(&scheduler, 20, (cw_time){ns, 0});
        ck_assert_uint_eq(cw_key_index(cw_scheduler_first(&scheduler)), 0);
        cw_scheduler_set(&scheduler, 0, (cw_time){ns + 1, 0});
        ck_assert_uint_eq(cw_key_index(cw_scheduler_first(&scheduler)), 20);
    }
    /* The last cycle has come as far as simulator 20. */
    ck_assert_uint_eq(scheduler.standard.requests, 4 * COUNT * CYCLES + 3 * COUNT + 20);
    cw_scheduler_release(&scheduler);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_standard_coordinator_asks_everyone_four_times_a_cycle);
    tcase_add_loop_test(tests, finds_the_least_time_and_then_the_least_index, 0, 32);
}
