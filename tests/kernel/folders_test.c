/* One kernel that writes checkpoints to several folders. */
#include <stdlib.h>
#include <unistd.h>

#include "kernel/checkpoint/folder.h"
#include "tests/kernel/rig.h"

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)context;
    (void)state;
    (void)bag;
    (void)count;
}

static cw_kernel *finished_kernel(void)
{
    static const cw_object_type idle = {.handle = handle};
    cw_kernel *kernel = rig_kernel((cw_kernel_options){0}, &idle, 1);
    rig_run(kernel, CW_NEVER);
    return kernel;
}

static bool write_to(cw_kernel *kernel, const char *folder)
{
    return cw_kernel_checkpoint(kernel, folder, 0, NULL, 0, &(cw_error){""});
}

/* Returns a bit for the number of each checkpoint that was in it. */
static uint64_t remove_folder(const char *folder)
{
    uint64_t found = 0;
    char path[PATH_MAX];
    for (uint64_t number = UINT64_MAX; (number = cw_newest_checkpoint(folder, number));) {
        found |= UINT64_C(1) << number;
        ck_assert(cw_checkpoint_path(path, folder, number, false));
        cw_remove_checkpoint(path);
    }
    ck_assert_int_eq(rmdir(folder), 0);
    return found;
}

START_TEST(each_keeps_its_own_last_two_and_another_runs_is_refused)
{
    char often[] = "oftenXXXXXX", seldom[] = "seldomXXXXXX", others[] = "othersXXXXXX";
    ck_assert(mkdtemp(often) && mkdtemp(seldom) && mkdtemp(others));
    cw_kernel *other = finished_kernel(), *kernel = finished_kernel();
    ck_assert(write_to(other, others));
    for (int i = 1; i <= 6; i++)
        ck_assert(write_to(kernel, often) && (i % 2 || write_to(kernel, seldom)));
    ck_assert(!write_to(kernel, others));
    ck_assert_uint_eq(remove_folder(often), 1 << 5 | 1 << 6);
    ck_assert_uint_eq(remove_folder(seldom), 1 << 2 | 1 << 3);
    ck_assert_uint_eq(remove_folder(others), 1 << 1);
    cw_kernel_destroy(other);
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_keeps_its_own_last_two_and_another_runs_is_refused);
}
