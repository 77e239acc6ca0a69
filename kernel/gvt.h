/* Global virtual time by Mattern's colours, over a non-blocking reduction.
 *
 * An LP changes colour as it begins a round. Once every message of an old colour has been received, all that can still
 * happen stems from an unprocessed event or from a message of a newer one. The colour just given up nearly always has
 * some in flight, so a round waits only for the one before that, and seldom needs a second reduction. */
#ifndef KERNEL_GVT_H
#define KERNEL_GVT_H

#include "kernel/event.h"

typedef struct cw_lp cw_lp;

/* Those three, and that of an LP which is a round ahead. */
enum { CW_COLOURS = 4 };

typedef struct {
    cw_time next;                          /* earliest unprocessed event */
    cw_time sent;                          /* earliest message of the new colour, or held back */
    cw_time sent_last;                     /* earliest of the last colour */
    cw_time failure;                       /* earliest model error, perhaps speculative */
    cw_time limit;                         /* the latest; LPs differ only as a pause begins */
    int64_t last_in_flight, old_in_flight; /* sent less received, of the last colour and the one before */
    uint64_t events_committed, events_rolled_back;
    double wait_credit; /* the greatest */
    uint32_t requests;
    uint32_t abandoned;
} cw_gvt_report;

void cw_gvt_combine(cw_gvt_report *total, const cw_gvt_report *report);

typedef struct {
    cw_time time;    /* everything before it has run, for good */
    cw_time safe;    /* no straggler or antimessage can be earlier; ahead of GVT by the lookahead */
    cw_time horizon; /* the earliest output that any LP has announced */
    cw_time failure; /* once one has committed */
    /* GVT one and two rounds ago. Every antimessage for what was sent before `settled` has arrived: one sent just
     * before a retry has that round's new colour, which only the second round after it waits for. */
    cw_time previous, settled;
    uint8_t colour;
    int64_t balance[CW_COLOURS]; /* by colour: sent less received */
    cw_time earliest_sent, earliest_sent_last;
    bool reducing, retrying;
    uint64_t slices_since_round;
    uint32_t own_requests, granted_requests;
    cw_time next; /* as last reduced */
} cw_gvt;

/* Counts a message or antimessage, and gives the colour that it carries. */
static inline uint8_t cw_gvt_count_sent(cw_gvt *gvt, cw_time due)
{
    gvt->balance[gvt->colour]++;
    gvt->earliest_sent = cw_time_least(gvt->earliest_sent, due);
    return gvt->colour;
}

static inline void cw_gvt_count_received(cw_gvt *gvt, uint8_t colour)
{
    gvt->balance[colour]--;
}

/* Starts a reduction unless one is under way. */
void cw_gvt_begin(cw_lp *lp);
/* Acts on a finished reduction, if there is one: commits, pauses or finishes. */
bool cw_gvt_poll(cw_lp *lp);

#endif
