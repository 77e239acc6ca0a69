/* A kernel of like objects, dealt to the emulated LPs in turn. */
#ifndef TESTS_KERNEL_RIG_H
#define TESTS_KERNEL_RIG_H

#include <cellwarp/kernel.h>

#include "tests/support/suite.h"

static inline cw_kernel *rig_kernel(cw_kernel_options options, const cw_object_type *type, uint32_t objects)
{
    cw_error error;
    cw_kernel *kernel = cw_kernel_create(NULL, &options, &error);
    bool ok = kernel;
    for (uint32_t id = 0; ok && id < objects; id++)
        ok = cw_kernel_add(kernel, type, id % cw_kernel_lp_count(kernel), options.user, &error);
    ck_assert_msg(ok, "%s", error.message);
    return kernel;
}

static inline cw_outcome rig_run(cw_kernel *kernel, int64_t stop_ns)
{
    cw_error error;
    cw_outcome outcome;
    ck_assert_msg(cw_kernel_run(kernel, stop_ns, &outcome, &error), "%s", error.message);
    return outcome;
}

/* Two LPs with no bound on optimism, so far apart that each does all it can before it hears from the other. */
static inline cw_kernel_options rig_distant_pair(void)
{
    return (cw_kernel_options){.window = CW_NEVER, .emulation = {.lps = 2, .latency = 10, .event_cost = 1e-6}};
}

#endif
