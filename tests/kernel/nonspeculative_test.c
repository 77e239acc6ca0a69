/* An object that never speculates hears from one that runs far ahead and is rolled back. */
#include "tests/kernel/rig.h"

enum { HARE, TORTOISE, SCRIBE, OBJECTS, TICKS = 20, WARNED_FROM = 6 };

/* Outside all saved state, so it shows every call, undone or not. */
typedef struct {
    uint64_t heard[4 * TICKS];
    uint32_t count;
} diary;

static void start(cw_context *context, void *state)
{
    (void)state;
    if (cw_self(context) != SCRIBE)
        cw_send(context, cw_self(context), cw_self(context) == HARE ? 10 : 10 * WARNED_FROM - 5, NULL, 0);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)count;
    uint64_t *warned = state;
    diary *kept = cw_user(context);
    if (cw_self(context) == TORTOISE) {
        cw_send(context, HARE, 0, NULL, 0);
    } else if (cw_self(context) == SCRIBE) {
        kept->heard[kept->count++] = *(const uint64_t *)bag->data;
    } else if (bag->sender == TORTOISE) {
        *warned = 1;
    } else {
        cw_send(context, SCRIBE, 0, warned, sizeof *warned);
        cw_send(context, HARE, cw_now(context).ns < 10 * TICKS ? 10 : CW_NEVER, NULL, 0);
    }
}

static cw_kernel *create(cw_kernel_options options, diary *kept, bool forbidden)
{
    static const cw_object_type type = {.state_size = sizeof(uint64_t), .start = start, .handle = handle};
    options.user = kept;
    cw_kernel *kernel = rig_kernel(options, &type, OBJECTS);
    ck_assert(!forbidden || cw_kernel_forbid_speculation(kernel, SCRIBE, &(cw_error){""}));
    return kernel;
}

static void check_diary(const diary *kept)
{
    ck_assert_uint_eq(kept->count, TICKS);
    for (uint32_t tick = 1; tick <= TICKS; tick++)
        ck_assert_uint_eq(kept->heard[tick - 1], tick >= WARNED_FROM);
}

START_TEST(it_runs_once_while_its_sender_rolls_back)
{
    cw_kernel_options options = rig_distant_pair();
    options.emulation.lps = OBJECTS;
    options.cancellation = _i % 2 ? CW_CANCEL_LAZY : CW_CANCEL_AGGRESSIVE;
    options.save_safe_slices = _i / 2;
    for (int forbidden = 0; forbidden < 2; forbidden++) {
        diary kept = {0};
        cw_kernel *kernel = create(options, &kept, forbidden);
        rig_run(kernel, CW_NEVER);
        cw_statistics lps[OBJECTS];
        cw_kernel_statistics(kernel, lps);
        ck_assert_uint_gt(lps[HARE].rollbacks, 0);
        if (forbidden)
            check_diary(&kept);
        else
            ck_assert_uint_gt(kept.count, TICKS);
        cw_kernel_destroy(kernel);
    }
}
END_TEST

START_TEST(the_rollback_check_and_checkpoints_leave_it_alone)
{
    diary kept = {0};
    cw_error error;
    cw_kernel *kernel = create((cw_kernel_options){.check_rollback = true}, &kept, true);
    rig_run(kernel, CW_NEVER);
    check_diary(&kept);
    ck_assert(!cw_kernel_checkpoint(kernel, "/nonexistent/folder", 0, NULL, 0, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "never speculates"));
    ck_assert(!cw_kernel_forbid_speculation(kernel, HARE, &error));
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_runs_once_while_its_sender_rolls_back, 0, 4);
    tcase_add_test(tests, the_rollback_check_and_checkpoints_leave_it_alone);
}
