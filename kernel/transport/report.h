/* What each LP brings to a GVT round, and what all get back. */
#ifndef KERNEL_TRANSPORT_REPORT_H
#define KERNEL_TRANSPORT_REPORT_H

#include "kernel/base/time.h"

typedef struct {
    cw_time next;                          /* earliest unprocessed event */
    cw_time sent;                          /* earliest message of the new colour, or held back */
    cw_time sent_last;                     /* earliest of the last colour */
    cw_time prompt;                        /* earliest event that the lookahead does not bind */
    cw_time failure;                       /* earliest model error, perhaps speculative */
    cw_time limit;                         /* the latest; LPs differ only as a pause begins */
    int64_t last_in_flight, old_in_flight; /* sent less received, of the last colour and the one before */
    uint64_t events_committed, events_rolled_back;
    double waited, wasted; /* seconds since the last report: held back by the throttle, and on work undone */
    double busy_most, busy_sum, elapsed_most; /* seconds, since the load was last looked at */
    double migration_seconds;                 /* the longest that the last took */
    double wait_credit;                       /* the greatest */
    cw_gvt_share share;                       /* of a plug-in's algorithm */
    uint64_t packets;                         /* sent since the last report, to audit that */
    uint32_t requests;
    bool abandoned, records_ripe;
} cw_gvt_report;

void cw_gvt_combine(cw_gvt_report *total, const cw_gvt_report *report);

#endif
