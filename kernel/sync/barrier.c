/* Global virtual time at a barrier: the LPs stop running slices, and reduce again and again until no message is in
 * flight. GVT is then exactly the earliest event. */
#include "kernel/lp/reduction.h"
#include "kernel/sync/packet_count.h"
#include "kernel/sync/policies.h"

static uint32_t count_sent(cw_lp *lp, cw_time due)
{
    (void)due;
    return cw_count_sent(lp->gvt_state);
}

static void count_received(cw_lp *lp, uint32_t mark)
{
    cw_count_received(lp->gvt_state, mark);
}

static void begin(cw_lp *lp, cw_gvt_report report)
{
    report.last_in_flight = cw_count_report(lp->gvt_state);
    cw_begin_reduction(lp, &report);
}

static cw_round_status poll(cw_lp *lp, cw_gvt_report *total)
{
    return !cw_reduced(lp, total) ? CW_ROUND_UNDER_WAY : total->last_in_flight ? CW_ROUND_INCONCLUSIVE : CW_ROUND_DONE;
}

const cw_gvt_algorithm cw_barrier_gvt = {.state_size = sizeof(cw_packet_count),
                                         .halts = true,
                                         .count_sent = count_sent,
                                         .count_received = count_received,
                                         .begin = begin,
                                         .poll = poll};
