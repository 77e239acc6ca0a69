/* A logical process: a state machine that runs its objects' slices, lowest time stamp first. */
#ifndef KERNEL_LP_H
#define KERNEL_LP_H

#include "kernel/failure.h"
#include "kernel/gvt.h"
#include "kernel/instruments.h"
#include "kernel/mail.h"
#include "kernel/object.h"
#include "kernel/pending/pending.h"
#include "kernel/throttle.h"

/* Sequence numbers are counted by receiver, roughly, so that one changed send leaves most others recognisable. */
enum { CW_SEQUENCE_COUNTERS = 8 };

struct cw_context {
    cw_lp *lp;
    cw_object *object;
    cw_time now;
    bool saving;  /* the slice may be undone */
    bool silent;  /* it has run before, or will again: it sends and records nothing */
    bool hashing; /* its effects are summed in `effects` */
    bool timing;  /* the cost of saving is summed in `save_seconds` */
    uint32_t failures, work;
    uint64_t effects;
    double save_seconds;
    cw_history history;
    cw_letter *sent, **sent_end;
    uint32_t sequence[CW_SEQUENCE_COUNTERS];
    uint64_t failure_key_bound; /* the greatest among `failures` */
};

struct cw_lp {
    cw_kernel *kernel;
    uint32_t id;
    cw_buffer objects; /* of cw_object pointers */
    cw_context context;
    cw_recycler recycler;
    cw_buffer bag, records; /* of the running slice */

    cw_sync sync;
    cw_time limit;        /* nothing at or after it runs */
    cw_slice uncommitted; /* heads their ring, which is in the order of running */
    cw_letter *doomed;    /* local events awaiting annihilation */
    uint64_t held_bytes;  /* all that fossil collection will free */
    int64_t reached_ns;   /* of the latest slice that has committed */
    bool finished;

    cw_failures failures;
    cw_mail mail;
    cw_gvt gvt;
    cw_throttle throttle;
    cw_instruments instruments;
    cw_statistics statistics;
    cw_pending pending;
};

bool cw_lp_prepare(cw_lp *lp);
void cw_lp_release(cw_lp *lp);
/* Readies the LP to step until everything before `limit` has committed and no message is in flight. */
void cw_lp_aim(cw_lp *lp, cw_sync sync, cw_time limit);
/* Takes in mail, advances GVT and runs a burst of slices. False if there was nothing to do but wait. */
bool cw_lp_step(cw_lp *lp);
/* In place of stepping, for an LP that is alone and does not speculate. */
void cw_lp_run_sequentially(cw_lp *lp);
/* Ends the run on every rank, without waiting for GVT. */
void cw_lp_abandon(cw_lp *lp, const char *format, ...) CW_PRINTF(2);

static inline cw_object *cw_lp_object(const cw_lp *lp, uint32_t index)
{
    return ((cw_object **)lp->objects.data)[index];
}

static inline uint32_t cw_lp_object_count(const cw_lp *lp)
{
    return (uint32_t)(lp->objects.size / sizeof(cw_object *));
}

/* As cw_pending_first, without a call in the usual case. */
static inline const cw_booking *cw_lp_first(cw_lp *lp)
{
    const cw_booking *first = cw_calendar_first(&lp->pending.calendar);
    return first && first->letter->status != CW_EVENT_ANNIHILATED ? first : cw_pending_first(lp);
}

static inline cw_time cw_lp_next_time(cw_lp *lp)
{
    return cw_turn_time(cw_lp_first(lp)->turn);
}

static inline void cw_unlist_slice(const cw_slice *slice)
{
    slice->previous_run->next_run = slice->next_run;
    slice->next_run->previous_run = slice->previous_run;
}

static inline void cw_lp_count_committed(cw_lp *lp, cw_time time, uint64_t work)
{
    lp->reached_ns = time.ns > lp->reached_ns ? time.ns : lp->reached_ns;
    lp->instruments.committed_work += work;
}

/* Under emulation, work takes modelled time. */
static inline void cw_lp_charge(cw_lp *lp, uint64_t work)
{
    lp->instruments.charged_work += work;
}

static inline void cw_lp_enter(cw_lp *lp, cw_activity activity)
{
    if (lp->instruments.profiling)
        cw_instruments_switch(lp, activity);
}

#endif
