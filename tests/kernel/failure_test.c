/* Which of several errors of one time stamp is reported. */
#include <stdio.h>

#include "tests/kernel/rig.h"

enum { OBJECTS = 12, KEYS = 24 };

static void start(cw_context *context, void *state)
{
    (void)state;
    cw_send(context, cw_self(context), 1, NULL, 0);
}

static void expect(const cw_object_type *type, uint32_t objects, uint32_t lps, const char *message)
{
    cw_error error;
    cw_kernel *kernel = rig_kernel((cw_kernel_options){.emulation = {.lps = lps, .event_cost = 1e-6}}, type, objects);
    ck_assert(!cw_kernel_run(kernel, CW_NEVER, NULL, &error));
    ck_assert_str_eq(error.message, message);
    cw_kernel_destroy(kernel);
}

static void fail_with_one_key(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)state;
    (void)bag;
    (void)count;
    cw_fail(context, 0, NULL, "first of %u", cw_self(context));
    cw_fail(context, 0, NULL, "second of %u", cw_self(context));
}

START_TEST(equal_keys_give_one_message_wherever_the_objects_are)
{
    expect(&(cw_object_type){.start = start, .handle = fail_with_one_key}, OBJECTS, (uint32_t)_i, "first of 0");
}
END_TEST

static void fail_downwards(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)state;
    (void)bag;
    (void)count;
    for (uint32_t key = KEYS; key-- > 0;) {
        char subject[16];
        snprintf(subject, sizeof subject, "%u", key);
        cw_fail(context, key, subject, "failed");
    }
}

START_TEST(the_least_keys_are_named_however_late_they_fail)
{
    expect(&(cw_object_type){.start = start, .handle = fail_downwards}, 1, 0, "0, 1, 2, 3, 4, 5, 6, ...: failed");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, equal_keys_give_one_message_wherever_the_objects_are, 0, 4);
    tcase_add_test(tests, the_least_keys_are_named_however_late_they_fail);
}
