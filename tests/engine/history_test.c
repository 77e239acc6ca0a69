#include "statesave/history.h"

#include "tests/support/suite.h"

static cw_recycler recycler;

static void save(cw_history *history, void *bytes, size_t size)
{
    ck_assert(cw_history_append(history, &recycler, bytes, bytes, size, false));
}

START_TEST(restores_to_any_position_that_is_not_forgotten)
{
    enum { STEPS = 500, KEPT = 20 };
    cw_history history = {0};
    uint64_t positions[STEPS];
    struct {
        int step;
        char odd_sized[3];
    } state = {0};
    for (int step = 0; step < STEPS; step++) {
        positions[step] = history.end;
        save(&history, &state.step, sizeof state.step);
        save(&history, state.odd_sized, sizeof state.odd_sized);
        state.step = step + 1;
        state.odd_sized[2] = (char)((step + 1) % 100);
        if (step >= KEPT)
            cw_history_forget(&history, &recycler, positions[step - KEPT]);
    }
    ck_assert_uint_lt(history.capacity, history.end / 4);
    for (int step = STEPS - 1; step >= STEPS - KEPT; step -= 3) {
        cw_history_restore(&history, positions[step]);
        ck_assert_int_eq(state.step, step);
        ck_assert_int_eq(state.odd_sized[2], step % 100);
    }
    cw_history_forget(&history, &recycler, history.end);
    ck_assert_ptr_null(history.bytes);
}
END_TEST

START_TEST(restores_a_buffer_that_has_moved_and_grown)
{
    cw_history history = {0};
    cw_buffer buffer = {0};
    ck_assert(cw_buffer_append(&buffer, "before", sizeof "before"));
    ck_assert(cw_history_append(&history, &recycler, &buffer, buffer.data, buffer.size, true));
    ck_assert(cw_buffer_resize(&buffer, 1 << 20));
    memset(buffer.data, 'x', buffer.size);
    cw_history_restore(&history, 0);
    ck_assert_uint_eq(buffer.size, sizeof "before");
    ck_assert_str_eq(buffer.data, "before");
    cw_history_forget(&history, &recycler, 0);
    cw_buffer_release(&buffer);
}
END_TEST

START_TEST(reads_the_names_of_strategies)
{
    ck_assert_uint_eq(cw_saving_named("periodic:12", NULL).parameter, 12);
    ck_assert_str_eq(cw_saving_named("copy", NULL).strategy->name, "copy");
    const char *wrong[] = {"",          "period",      "copy:2",      "periodic:0",
                           "periodic:", "periodic:-1", "periodic:4x", "periodic:4294967296"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        ck_assert_msg(!cw_saving_named(wrong[i], NULL).strategy, "%s", wrong[i]);
}
END_TEST

static uint64_t adaptive_interval(double save_seconds, uint64_t rollbacks)
{
    const cw_saving adaptive = cw_saving_named("adaptive", NULL);
    cw_save_profile profile = {1, 999, rollbacks, save_seconds, 1};
    while (!adaptive.strategy->restore_point(&profile, adaptive.parameter))
        profile.slices_since_restore_point++;
    return profile.slices_since_restore_point;
}

START_TEST(the_adaptive_interval_follows_costs_and_rollbacks)
{
    ck_assert_uint_eq(adaptive_interval(0.5, 9), 10);
    ck_assert_uint_eq(adaptive_interval(2, 9), 20);
    ck_assert_uint_eq(adaptive_interval(0.5, 249), 2);
    ck_assert_uint_eq(adaptive_interval(1000, 0), 64);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, restores_to_any_position_that_is_not_forgotten);
    tcase_add_test(tests, restores_a_buffer_that_has_moved_and_grown);
    tcase_add_test(tests, reads_the_names_of_strategies);
    tcase_add_test(tests, the_adaptive_interval_follows_costs_and_rollbacks);
}
