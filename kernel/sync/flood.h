/* Rollbacks that feed each other can send antimessages faster than the network drains. No GVT round would end again,
 * and the packets would fill the memory. So whatever its throttle allows, an LP that has sent many since the last round
 * waits for the next, once a reduction has shown that old messages are still in flight. */
#ifndef KERNEL_SYNC_FLOOD_H
#define KERNEL_SYNC_FLOOD_H

#include "kernel/lp/lp.h"

/* The second holds without that sign, since the reduction itself may be stuck behind the flood. */
enum { CW_FLOOD_IN_A_BACKLOG = 1024, CW_FLOOD_OF_ANTIMESSAGES = 65536 };

typedef struct {
    uint64_t sent_before; /* the LP's count of antimessages at the last round */
    bool counted;
} cw_flood;

static inline bool cw_is_flooding(const cw_lp *lp, const cw_flood *flood)
{
    return lp->statistics.antimessages - flood->sent_before >
           (lp->gvt.retrying ? CW_FLOOD_IN_A_BACKLOG : CW_FLOOD_OF_ANTIMESSAGES);
}

static inline cw_optimism cw_unless_flooding(const cw_lp *lp, const cw_flood *flood, int64_t last_ns)
{
    return (cw_optimism){cw_is_flooding(lp, flood) ? -1 : last_ns, INT64_MAX};
}

static inline void cw_flood_after_burst(cw_lp *lp, cw_flood *flood, const cw_burst *burst)
{
    if (burst->throttled && !flood->counted && cw_is_flooding(lp, flood)) {
        flood->counted = true;
        lp->statistics.flood_waits++;
    }
}

static inline void cw_flood_after_round(const cw_lp *lp, cw_flood *flood)
{
    *flood = (cw_flood){.sent_before = lp->statistics.antimessages};
}

#endif
