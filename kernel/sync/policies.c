#include "kernel/sync/policies.h"

#define ADDRESS(name) &cw_##name##_protocol,

const cw_protocol *cw_protocol_of(cw_sync sync)
{
    static const cw_protocol *const all[] = {NULL, CW_PROTOCOLS(ADDRESS)};
    return (size_t)sync < sizeof all / sizeof *all ? all[sync] : NULL;
}

const cw_gvt_algorithm *cw_gvt_algorithm_of(cw_gvt_kind kind)
{
    return kind == CW_GVT_MATTERN ? &cw_mattern_gvt : kind == CW_GVT_BARRIER ? &cw_barrier_gvt : NULL;
}

const cw_throttle *cw_throttle_of(cw_throttle_kind kind)
{
    return kind == CW_THROTTLE_ADAPTIVE ? &cw_adaptive_throttle : kind == CW_THROTTLE_NONE ? &cw_no_throttle : NULL;
}

const cw_router *cw_router_of(cw_routing routing)
{
    static const cw_router *const all[] = {NULL, &cw_master_router, &cw_broadcast_router, &cw_sorted_router,
                                           &cw_presorted_router};
    return (size_t)routing < sizeof all / sizeof *all ? all[routing] : NULL;
}

const cw_sync_traits *cw_sync_traits_of(cw_sync sync)
{
    const cw_protocol *protocol = cw_protocol_of(sync);
    return protocol ? &protocol->traits : NULL;
}
