/* A rollback across a slice that gave its extent's memory back. */
#include "tests/kernel/rig.h"

enum { OWNER, READER };

static void start(cw_context *context, void *state)
{
    (void)state;
    ck_assert(cw_buffer_append(cw_extent(context), &(uint64_t){42}, sizeof(uint64_t)));
    cw_send(context, cw_self(context), cw_self(context) == OWNER ? 10 : 1, NULL, 0);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)count;
    if (cw_self(context) == READER)
        cw_send(context, OWNER, 1, NULL, 0);
    else if (bag->sender == READER)
        *(uint64_t *)state = *(const uint64_t *)cw_extent(context)->data;
    else
        cw_buffer_release(cw_extent(context));
}

START_TEST(a_released_extent_comes_back)
{
    static const cw_object_type type = {.state_size = sizeof(uint64_t), .start = start, .handle = handle};
    cw_kernel *kernel = rig_kernel(_i ? (cw_kernel_options){.check_rollback = true} : rig_distant_pair(), &type, 2);
    rig_run(kernel, CW_NEVER);
    ck_assert_uint_eq(*(const uint64_t *)cw_kernel_state(kernel, OWNER), 42);
    cw_statistics lps[2];
    cw_kernel_statistics(kernel, lps);
    ck_assert(_i || lps[0].rollbacks);
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_released_extent_comes_back, 0, 2);
}
