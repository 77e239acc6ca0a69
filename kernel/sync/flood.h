/* Rollbacks that feed each other can send antimessages faster than the network drains. No GVT round would end again,
 * and the packets would fill the memory. So whatever its throttle allows, an LP that has sent a flood of them since the
 * last round waits for the next. */
#ifndef KERNEL_SYNC_FLOOD_H
#define KERNEL_SYNC_FLOOD_H

#include "kernel/lp/lp.h"

enum { CW_FLOOD_OF_ANTIMESSAGES = 1024 };

/* `sent_before` is the LP's count of antimessages at the last round. */
static inline cw_optimism cw_unless_flooding(const cw_lp *lp, uint64_t sent_before, int64_t last_ns)
{
    return (cw_optimism){lp->statistics.antimessages - sent_before > CW_FLOOD_OF_ANTIMESSAGES ? -1 : last_ns,
                         INT64_MAX};
}

#endif
