/* Blame, the critical path and reversal, on a run that can be worked out by hand. Objects 0 and 1 tick on two distant
 * LPs, and at one tick object 0 also tells object 1. */
#include "tests/kernel/rig.h"

enum { TICK = 10, TICKS = 10, TOLD_AT = 3 * TICK, NEWS_DELAY = 5, WORK_OF_0 = 7, WORK_OF_1 = 4 };

static void start(cw_context *context, void *state)
{
    (void)state;
    cw_send(context, cw_self(context), TICK, NULL, 0);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    const int64_t now = cw_now(context).ns;
    *(uint64_t *)state += count;
    cw_work(context, cw_self(context) ? WORK_OF_1 : now <= TOLD_AT ? WORK_OF_0 : 1);
    if (bag->sender == cw_self(context) && now < TICKS * TICK)
        start(context, state);
    if (!cw_self(context) && now == TOLD_AT)
        cw_send(context, 1, NEWS_DELAY, NULL, 0);
}

static void reverse(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)context;
    (void)bag;
    *(uint64_t *)state -= count;
}

static void reverse_wrongly(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    reverse(context, state, bag, cw_now(context).ns == TOLD_AT + NEWS_DELAY ? 0 : count);
}

static void recall_too_much(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)bag;
    (void)count;
    cw_recall(context, state, sizeof(uint64_t));
}

static const cw_object_type ticker = {
    .state_size = sizeof(uint64_t), .start = start, .handle = handle, .reverse = reverse};

START_TEST(the_straggler_is_blamed_and_the_undone_work_is_off_the_path)
{
    cw_kernel_options options = rig_distant_pair();
    options.blame = options.critical_path = true;
    options.saving = cw_saving_named("reverse", NULL);
    cw_kernel *kernel = rig_kernel(options, &ticker, 2);
    rig_run(kernel, CW_NEVER);
    const uint64_t later_ticks = TICKS - TOLD_AT / TICK;
    cw_buffer entries = {0};
    ck_assert(cw_kernel_blame(kernel, &entries, &(cw_error){""}));
    const cw_blame expected = {.victim = 1, .victim_lp = 1, .rollbacks = 1, .work = later_ticks * WORK_OF_1};
    ck_assert_uint_eq(entries.size, sizeof expected);
    ck_assert_mem_eq(entries.data, &expected, sizeof expected);
    cw_buffer_release(&entries);

    const cw_critical_path path = cw_kernel_critical_path(kernel);
    ck_assert_uint_eq(path.work, 3 * WORK_OF_0 + later_ticks + (TICKS + 1) * WORK_OF_1);
    ck_assert_uint_eq(path.length, 3 * WORK_OF_0 + (later_ticks + 1) * WORK_OF_1);
    ck_assert_uint_eq(path.heaviest, (TICKS + 1) * WORK_OF_1);

    cw_statistics lps[2];
    cw_kernel_statistics(kernel, lps);
    ck_assert_uint_eq(*(const uint64_t *)cw_kernel_state(kernel, 1), TICKS + 1);
    ck_assert(lps[1].slices_reversed == later_ticks && !lps[1].states_saved && !lps[1].state_bytes_saved);
    cw_kernel_destroy(kernel);
}
END_TEST

START_TEST(the_rollback_check_names_a_wrong_reverse_function)
{
    cw_object_type type = ticker;
    type.reverse = _i ? recall_too_much : reverse_wrongly;
    cw_kernel *kernel =
        rig_kernel((cw_kernel_options){.check_rollback = true, .saving = cw_saving_named("reverse", NULL)}, &type, 2);
    cw_error error;
    ck_assert(!cw_kernel_run(kernel, CW_NEVER, NULL, &error));
    ck_assert_msg(
        strstr(error.message, _i ? "object 0 (unnamed) recalled more" : "object 1 (unnamed) was not returned"), "%s",
        error.message);
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_straggler_is_blamed_and_the_undone_work_is_off_the_path);
    tcase_add_loop_test(tests, the_rollback_check_names_a_wrong_reverse_function, 0, 2);
}
