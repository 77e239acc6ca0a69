/* Pausing and stopping objects that tick for ever and never meet. */
#include "tests/kernel/rig.h"

enum { OBJECTS = 3, TOO_MANY_TICKS = 1000000 };

static int64_t period_of(cw_object_id object)
{
    return 1 + 2 * (int64_t)object;
}

static void start(cw_context *context, void *state)
{
    (void)state;
    cw_send(context, cw_self(context), period_of(cw_self(context)), NULL, 0);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)bag;
    (void)count;
    if (++*(int64_t *)state == TOO_MANY_TICKS)
        cw_abandon(context, "the run did not stop");
    start(context, state);
}

static const cw_object_type ticker = {.state_size = sizeof(int64_t), .start = start, .handle = handle};

static uint32_t ask_for_a_pause(void *user, const cw_progress *progress)
{
    (void)user;
    return progress->events_committed > 0;
}

START_TEST(a_pause_does_not_wait_for_the_lookahead_to_pass)
{
    const cw_kernel_options options = {.sync = (cw_sync)_i,
                                       .attend = ask_for_a_pause,
                                       .emulation = {.lps = OBJECTS, .latency = 1e-5, .event_cost = 1e-6}};
    cw_kernel *kernel = rig_kernel(options, &ticker, OBJECTS);
    cw_kernel_promise_lookahead(kernel, CW_NEVER);
    for (int64_t pauses = 0, last_ns = 0; pauses < 2; pauses++) {
        const cw_outcome outcome = rig_run(kernel, CW_NEVER);
        ck_assert_int_eq(outcome.ending, CW_PAUSED);
        ck_assert_int_gt(outcome.next.ns, last_ns);
        last_ns = outcome.next.ns;
        for (cw_object_id id = 0; id < OBJECTS; id++)
            ck_assert_int_eq(*(const int64_t *)cw_kernel_state(kernel, id), (last_ns - 1) / period_of(id));
    }
    cw_kernel_destroy(kernel);
}
END_TEST

START_TEST(a_negative_stop_time_has_been_reached_already)
{
    cw_kernel *kernel = rig_kernel((cw_kernel_options){0}, &ticker, OBJECTS);
    ck_assert_int_eq(rig_run(kernel, -CW_SECOND).ending, CW_REACHED_STOP);
    ck_assert_int_eq(*(const int64_t *)cw_kernel_state(kernel, 0), 0);
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_pause_does_not_wait_for_the_lookahead_to_pass, CW_SYNC_OPTIMISTIC,
                        CW_SYNC_HORIZON + 1);
    tcase_add_test(tests, a_negative_stop_time_has_been_reached_already);
}
