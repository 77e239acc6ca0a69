/* The policies that a run can choose. */
#ifndef KERNEL_SYNC_POLICIES_H
#define KERNEL_SYNC_POLICIES_H

#include "kernel/lp/policy.h"

/* In the order of cw_sync. Each is a cw_protocol named cw_NAME_protocol, in a file of its own. */
#define CW_PROTOCOLS(X)                                                                                                \
    X(sequential)                                                                                                      \
    X(optimistic)                                                                                                      \
    X(conservative)                                                                                                    \
    X(horizon)                                                                                                         \
    X(null_message)

#define CW_DECLARE_PROTOCOL(name) extern const cw_protocol cw_##name##_protocol;
CW_PROTOCOLS(CW_DECLARE_PROTOCOL)

extern const cw_gvt_algorithm cw_mattern_gvt, cw_barrier_gvt, cw_plugin_gvt;
extern const cw_throttle cw_adaptive_throttle, cw_no_throttle, cw_plugin_throttle;
extern const cw_router cw_master_router, cw_broadcast_router, cw_sorted_router, cw_presorted_router;
extern const cw_balancer cw_activity_balancer;

/* NULL if there is none of that number. */
const cw_protocol *cw_protocol_of(cw_sync sync);
const cw_gvt_algorithm *cw_gvt_algorithm_of(cw_gvt_kind kind);
const cw_throttle *cw_throttle_of(cw_throttle_kind kind);
const cw_router *cw_router_of(cw_routing routing); /* the direct way needs none */

#endif
