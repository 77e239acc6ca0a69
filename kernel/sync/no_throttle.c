/* Pure Time Warp: an LP runs ahead until its history has taken all the memory that it may. */
#include "kernel/sync/flood.h"
#include "kernel/sync/policies.h"

static cw_optimism allows(const cw_lp *lp)
{
    return cw_unless_flooding(lp, *(const uint64_t *)lp->throttle_state, CW_NEVER);
}

static void after_round(cw_lp *lp, const cw_gvt_report *total)
{
    (void)total;
    *(uint64_t *)lp->throttle_state = lp->statistics.antimessages;
}

const cw_throttle cw_no_throttle = {.state_size = sizeof(uint64_t), .allows = allows, .after_round = after_round};
