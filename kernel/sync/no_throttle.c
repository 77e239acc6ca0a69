/* Pure Time Warp: an LP runs ahead until its history has taken all the memory that it may. */
#include "kernel/sync/flood.h"
#include "kernel/sync/policies.h"

static cw_optimism allows(const cw_lp *lp)
{
    return cw_unless_flooding(lp, lp->throttle_state, CW_NEVER);
}

static void after_burst(cw_lp *lp, const cw_burst *burst)
{
    cw_flood_after_burst(lp, lp->throttle_state, burst);
}

static void after_round(cw_lp *lp, const cw_gvt_report *total)
{
    (void)total;
    cw_flood_after_round(lp, lp->throttle_state);
}

const cw_throttle cw_no_throttle = {
    .state_size = sizeof(cw_flood), .allows = allows, .after_burst = after_burst, .after_round = after_round};
