/* The tables through which mechanisms reach the policies of sync/. A policy's own state is `state_size` bytes in each
 * LP, zeroed at first. */
#ifndef KERNEL_LP_POLICY_H
#define KERNEL_LP_POLICY_H

#include "kernel/lp/packet.h"
#include "kernel/transport/report.h"

typedef struct cw_lp cw_lp;
typedef struct cw_channel cw_channel;

/* What an LP did between two looks at the network. */
typedef struct {
    double began, ended; /* on its clock */
    uint64_t slices, work;
    bool throttled; /* its next slice is beyond the window */
    bool exhausted; /* nothing more may run for now */
} cw_burst;

/* Which slices may run, and when their events leave. A safe slice always may, so the LP at GVT never stalls. */
typedef struct {
    cw_sync_traits traits;
    size_t state_size;
    bool holds_events; /* those for other LPs leave only when their slice commits */
    bool batches;      /* those for other LPs may wait for more, until they are nearly due */
    /* All functions are optional. Slices before this bound may run though they are not safe, if the throttle agrees.
     * It is asked again after each slice only if events are held. */
    cw_time (*speculation_bound)(const cw_lp *lp);
    /* Whether the LP is running safe slices only, so that a busy one has little use for GVT rounds. */
    bool (*in_lock_step)(const cw_lp *lp);
    void (*after_burst)(cw_lp *lp, const cw_burst *burst);
    void (*report)(const cw_lp *lp, cw_gvt_report *report);
    void (*after_round)(cw_lp *lp, const cw_gvt_report *total);
    /* After a burst, and before its events leave: tells the neighbours how far they are safe from this LP. */
    void (*promise)(cw_lp *lp, const cw_burst *burst);
    /* Whether an LP that can run nothing expects promises to free it, instead of a GVT round. */
    bool (*awaits_promises)(cw_lp *lp);
} cw_protocol;

typedef enum { CW_ROUND_UNDER_WAY, CW_ROUND_INCONCLUSIVE, CW_ROUND_DONE } cw_round_status;

/* How the LPs find a bound on the messages in flight. */
typedef struct {
    size_t state_size;
    bool halts;               /* an LP runs no slice from the start of a round until it is done */
    void (*start)(cw_lp *lp); /* optional */
    /* For each packet, with the earliest of its messages. The mark that the first gives travels to the second. */
    uint32_t (*count_sent)(cw_lp *lp, cw_time due);
    void (*count_received)(cw_lp *lp, uint32_t mark);
    /* Begins a round with the LP's report, or after an inconclusive one, a further attempt. */
    void (*begin)(cw_lp *lp, cw_gvt_report report);
    /* Fills the total unless the round is under way. When it is done, no message in flight is before its `sent`. */
    cw_round_status (*poll)(cw_lp *lp, cw_gvt_report *total);
} cw_gvt_algorithm;

typedef struct {
    int64_t last_ns;
    int64_t steps; /* ahead of GVT at its own time, or into any later one */
} cw_optimism;

/* How far an LP may run ahead. All functions but `allows` are optional. */
typedef struct {
    size_t state_size;
    void (*start)(cw_lp *lp);
    cw_optimism (*allows)(const cw_lp *lp); /* for the next burst */
    void (*after_burst)(cw_lp *lp, const cw_burst *burst);
    void (*report)(cw_lp *lp, cw_gvt_report *report);
    void (*after_round)(cw_lp *lp, const cw_gvt_report *total);
} cw_throttle;

/* The way that events take between LPs, if it is not the direct one. They are never cancelled. */
typedef struct {
    size_t state_size;
    void (*post)(cw_lp *lp, const cw_stored_event *event);
    void (*take)(cw_lp *lp, const cw_packet_header *packet, const cw_message_header *end);
    /* Optional: an outbox is about to leave. True if the scheme has taken its messages instead. */
    bool (*divert)(cw_lp *lp, const cw_channel *channel);
    /* Optional, in place of the transport's. */
    void (*begin_reduction)(cw_lp *lp, const cw_gvt_report *report);
    bool (*reduced)(cw_lp *lp, cw_gvt_report *total);
} cw_router;

typedef struct {
    double work;   /* that the LP's objects are expected to bring, in units of cw_work */
    double speed;  /* units a second; 0 if unknown */
    bool was_idle; /* for most of the time, so that it may be faster than it has shown */
} cw_load;

typedef struct {
    uint32_t to;
    double work;
} cw_transfer;

/* When objects move, and how much work goes where. Every LP must come to the same decisions. */
typedef struct {
    size_t state_size;
    void (*after_burst)(cw_lp *lp, const cw_burst *burst);
    void (*report)(cw_lp *lp, cw_gvt_report *report);
    bool (*wants_migration)(cw_lp *lp, const cw_gvt_report *total);
    cw_load (*measure)(const cw_lp *lp); /* all but the work */
    /* Appends the transfers that one LP is to make. False when memory runs out. */
    bool (*plan)(const cw_load *loads, uint32_t count, uint32_t from, cw_buffer *transfers);
    void (*after_migration)(cw_lp *lp);
} cw_balancer;

#endif
