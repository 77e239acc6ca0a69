/* Lazy cancellation of a slice that sent very many events. Matching them pair by pair would take minutes. */
#include "tests/kernel/rig.h"

enum { SPEAKER, HECKLER, LISTENERS = 2, OBJECTS = 2 + LISTENERS, EVENTS = 200000 };

static void start(cw_context *context, void *state)
{
    (void)state;
    if (cw_self(context) <= HECKLER)
        cw_send(context, cw_self(context), cw_self(context) == SPEAKER ? 10 : 1, NULL, 0);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    uint64_t *heard = state;
    if (cw_self(context) == HECKLER) {
        cw_send(context, SPEAKER, 1, NULL, 0);
    } else if (cw_self(context) != SPEAKER) {
        for (size_t i = 0; i < count; i++)
            *heard += *(const uint64_t *)bag[i].data;
    } else if (bag->sender == HECKLER) {
        *heard = 1;
    } else {
        for (uint32_t i = 0; i < EVENTS; i++)
            cw_send(context, OBJECTS - 1 - i % LISTENERS, 1, &(uint64_t){i % 4 ? 1 : 1 + *heard}, sizeof(uint64_t));
    }
}

START_TEST(only_the_events_that_changed_are_sent_again)
{
    static const cw_object_type type = {.state_size = sizeof(uint64_t), .start = start, .handle = handle};
    cw_kernel_options options = rig_distant_pair();
    options.cancellation = CW_CANCEL_LAZY;
    cw_kernel *kernel = rig_kernel(options, &type, OBJECTS);
    rig_run(kernel, CW_NEVER);
    cw_statistics lps[2];
    cw_kernel_statistics(kernel, lps);
    ck_assert_uint_eq(lps[0].lazy_hits, EVENTS / 4 * 3);
    ck_assert_uint_eq(lps[0].antimessages, EVENTS / 4);
    ck_assert_uint_eq(*(const uint64_t *)cw_kernel_state(kernel, OBJECTS - 2), EVENTS / 2);
    ck_assert_uint_eq(*(const uint64_t *)cw_kernel_state(kernel, OBJECTS - 1), EVENTS / 4 * 3);
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_the_events_that_changed_are_sent_again);
}
