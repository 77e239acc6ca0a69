/* The state of a logical process (LP), and what the LPs of one process share. */
#ifndef KERNEL_LP_LP_H
#define KERNEL_LP_LP_H

#include "kernel/lp/failures.h"
#include "kernel/lp/object.h"
#include "kernel/lp/policy.h"
#include "kernel/lp/population.h"
#include "kernel/lp/record.h"
#include "kernel/queue/pending.h"
#include "kernel/transport/transport.h"

/* The step of its time at which a timer expires. */
enum { CW_TIMER_STEP = 2 };

/* Sequence numbers are counted by receiver, roughly, so that one changed send leaves most others recognisable. */
enum { CW_SEQUENCE_COUNTERS = 8 };

struct cw_context {
    cw_lp *lp;
    cw_object *object;
    cw_time now;
    bool saving;      /* the slice may be undone */
    bool silent;      /* it has run before, or will again: it sends and records nothing */
    bool hashing;     /* its effects are summed in `effects` */
    bool timing;      /* the cost of saving is summed in `save_seconds` */
    bool worked;      /* it has called cw_work */
    bool remembering; /* it will be undone by its object's `reverse` */
    uint32_t failures, work;
    cw_site site;
    uint64_t effects;
    double save_seconds;
    void *const *timers; /* that have expired, by address */
    size_t timer_count;
    cw_stored_event *sent, **sent_end;
    uint32_t sequence[CW_SEQUENCE_COUNTERS];
    uint64_t failure_key_bound; /* the greatest among `failures` */
    const char *memo;           /* in `reverse`: what is still to be recalled */
    size_t memo_size;
};

/* What an LP keeps for another that it has had to do with. Packets between the two keep their order, so an antimessage
 * names its event by how many were sent after it. */
struct cw_channel {
    uint32_t peer;
    uint32_t revocable_sent;
    bool listed;             /* among the waiting */
    cw_time earliest;        /* in the outbox */
    uint64_t revoked_in;     /* the GVT round, from 1, of the first antimessage in the outbox; or 0 */
    cw_time promised, heard; /* no later message is before these: ours to the peer, and the peer's to us */
    cw_buffer outbox;
    cw_buffer arrivals; /* the latest revocable events from there */
};

typedef struct {
    cw_id_map channels;    /* by LP */
    cw_buffer waiting;     /* the channels whose outboxes may hold something */
    cw_buffer neighbors;   /* the channels of all LPs that can send to this one, if that is known */
    uint32_t placement;    /* counts migrations, which void the promises made before them */
    bool worked;           /* since it last made its promises */
    cw_time earliest_held; /* of the events that wait for their slices to commit */
} cw_mail;

/* An antimessage leaves its outbox within so many GVT rounds. One sent just before a retry has that round's new colour,
 * which only the second round after it waits for. */
enum { CW_ROUNDS_IN_OUTBOX = 3, CW_ROUNDS_TO_SETTLE = CW_ROUNDS_IN_OUTBOX + 3 };

/* What the GVT rounds have told an LP. */
typedef struct {
    cw_time time;                      /* everything before it has run, for good */
    cw_time safe;                      /* no straggler or antimessage can be earlier; ahead of GVT by the lookahead */
    cw_time horizon;                   /* the earliest output that any LP has announced */
    cw_time failure;                   /* once one has committed */
    cw_time past[CW_ROUNDS_TO_SETTLE]; /* GVT in the rounds before, the latest first */
    cw_time settled;                   /* every antimessage for what was sent before it has arrived */
    cw_time next;                      /* as last reduced */
    bool reducing, retrying;
    uint64_t slices_since_round;
    double began_at;        /* the last round, on the LP's clock */
    bool pausing, migrates; /* the second says why */
    uint32_t own_requests, granted_requests;
} cw_gvt;

typedef struct {
    bool profiling;
    cw_activity activity;
    double entered_at;
    double step_seconds[CW_ACTIVITIES]; /* of the step under way, which counts as idle if it finds nothing to do */
    double run_began;
    uint64_t charged_work, saves;
    uint64_t copied_bytes; /* other than by saving */
    uint64_t owed_work;    /* see cw_kernel_charge */
    double held_byte_sum;
    cw_buffer trace;
    double traced_at;
    cw_buffer blame; /* of cw_blame */
    uint64_t slices_logged;
} cw_instruments;

struct cw_lp {
    cw_kernel *kernel;
    uint32_t id;
    cw_buffer objects; /* of cw_object pointers */
    cw_context context;
    cw_history history;
    cw_pool pool;
    cw_buffer bag, records; /* of the running slice */

    const cw_protocol *protocol; /* the kernel's, but conservative before the barrier at time zero */
    void *protocol_state, *gvt_state, *throttle_state, *balancer_state, *router_state;
    cw_time limit;                /* nothing at or after it runs */
    cw_time furthest;             /* that has run speculatively */
    cw_slice uncommitted;         /* heads their ring, which is in the order of running */
    cw_stored_event *to_cancel;   /* local events awaiting annihilation */
    uint64_t held_bytes;          /* all that fossil collection will free */
    uint64_t byte_budget;         /* for those */
    uint64_t next_interval_check; /* a GVT round */
    uint64_t annihilated_bytes;   /* since the queue was last swept */
    uint64_t work_done, work_undone;
    cw_event_heap prompt; /* the time stamps of prompt events; some may be gone */
    int64_t reached_ns;   /* of the latest slice that has committed */
    int64_t worked_ns;    /* the same, of those that called cw_work */
    double burst_work;
    double look_seconds, round_seconds; /* what it usually costs to look at the network, and to join a GVT round */
    double burst_advance;               /* nanoseconds of virtual time that a burst usually covers */
    bool finished;

    cw_failures failures;
    cw_mail mail;
    cw_gvt gvt;
    cw_instruments instruments;
    cw_statistics statistics;
    const void *prefetched; /* the first queue entry that is still to be fetched */
    cw_pending pending;
    cw_buffer memo; /* of the running slice */
    cw_delta_scratch delta_scratch;
};

typedef struct cw_path_finder cw_path_finder;

struct cw_kernel {
    cw_world *world;
    cw_kernel_options options; /* with the defaults filled in */
    const cw_protocol *protocol;
    const cw_gvt_algorithm *gvt_algorithm;
    const cw_throttle *throttle;
    const cw_balancer *balancer; /* NULL if nothing moves */
    const cw_router *router;     /* NULL if events go direct */
    uint32_t lp_count;
    uint32_t first_lp, hosted;
    cw_lp *lps;
    cw_population population;
    cw_id_map members; /* those that this process has met: the LP, and the object if it exists here */
    cw_buffer added;   /* the same for all other objects, in order */
    cw_transport *transport;
    cw_journal journal;
    int64_t lookahead;
    bool prepared, started, resumed, broken;
    bool by_sites;     /* members are rolled back only around a straggler, and only when it is about to run */
    bool legacy_rules; /* as the checkpoint that it resumed had */
    cw_time safe;      /* the newest that any hosted LP has learnt */
    double memory_checked_at, run_began;
    double seconds_run, seconds_bootstrap; /* the first includes the second */
    cw_buffer own_folders;                 /* of cw_own_folder */
    cw_id_map nonspeculative;              /* the ids of the objects that never speculate */
    cw_journal slice_log;                  /* for the critical path */
    cw_path_finder *path_finder;
    bool abandoned;
    cw_error why_abandoned;
};

/* Collective: fixes the set of objects, once. */
bool cw_kernel_prepare(cw_kernel *kernel, cw_error *error);
void cw_lp_release(cw_lp *lp);
/* Ends the run on every rank, without waiting for GVT. */
void cw_lp_abandon(cw_lp *lp, const char *format, ...) CW_PRINTF(2);
/* The same for a sign that GVT is wrong, naming the plug-in that found it. */
void cw_lp_refute_gvt(cw_lp *lp, const char *evidence);
const cw_queue_entry *cw_lp_find_first(cw_lp *lp);
void cw_lp_count_prompt(cw_lp *lp, cw_object_id object, cw_time due);
/* No pending event that is prompt comes before this. */
cw_time cw_lp_earliest_prompt(cw_lp *lp);

static inline uint32_t cw_kernel_object_count(const cw_kernel *kernel)
{
    return kernel->population.count + (uint32_t)CW_COUNT(kernel->added, cw_id_slot);
}

static inline bool cw_kernel_emulates(const cw_kernel *kernel)
{
    return kernel->options.emulation.lps;
}

static inline uint32_t cw_rank_of_lp(const cw_kernel *kernel, uint32_t lp)
{
    return cw_kernel_emulates(kernel) ? 0 : lp;
}

static inline void cw_set_saving(const cw_kernel *kernel, cw_object *object, cw_saving saving)
{
    object->saving = saving;
    object->undo_method = cw_undo_method_of(saving.strategy);
    object->is_plain = !object->undo_method && !kernel->options.check_rollback && !kernel->options.critical_path;
}

static inline cw_object *cw_lp_object(const cw_lp *lp, uint32_t index)
{
    return ((cw_object **)lp->objects.data)[index];
}

static inline uint32_t cw_lp_object_count(const cw_lp *lp)
{
    return (uint32_t)(lp->objects.size / sizeof(cw_object *));
}

/* As cw_pending_first. */
static inline const cw_queue_entry *cw_lp_first(cw_lp *lp)
{
    const cw_queue_entry *first = cw_pending_peek(&lp->pending);
    return first ? first : cw_lp_find_first(lp);
}

static inline bool cw_is_prompt(const cw_kernel *kernel, cw_object_id id, uint32_t step)
{
    const cw_population *population = &kernel->population;
    return population->is_prompt && id < population->count && population->is_prompt(population->user, id, step);
}

static inline void cw_lp_enqueue(cw_lp *lp, cw_stored_event *event)
{
    if (__builtin_expect(lp->kernel->population.is_prompt != NULL, 0))
        cw_lp_count_prompt(lp, event->envelope.receiver, cw_due(&event->envelope));
    if (!cw_pending_add(&lp->pending, event))
        cw_lp_abandon(lp, "out of memory");
}

static inline void cw_lp_enqueue_timer(cw_lp *lp, cw_object_id object, void *timer, int64_t due_ns)
{
    const cw_time due = {due_ns, CW_TIMER_STEP};
    if (__builtin_expect(lp->kernel->population.is_prompt != NULL, 0))
        cw_lp_count_prompt(lp, object, due);
    if (!cw_pending_add_timer(&lp->pending, object, timer, due))
        cw_lp_abandon(lp, "out of memory");
}

/* Whether history has taken all the memory that it may. A few slices can keep many chunks of the log from being freed.
 */
static inline bool cw_lp_is_full(const cw_lp *lp)
{
    enum { LOG_SLACK = 4 << 20 };
    return lp->held_bytes >= lp->byte_budget || lp->history.bytes >= 2 * lp->byte_budget + LOG_SLACK;
}

static inline cw_time cw_lp_next_time(cw_lp *lp)
{
    return cw_key_time(cw_lp_first(lp)->key);
}

static inline void cw_unlist_slice(const cw_slice *slice)
{
    slice->previous_run->next_run = slice->next_run;
    slice->next_run->previous_run = slice->previous_run;
}

static inline void cw_lp_count_committed(cw_lp *lp, cw_time time, uint64_t work, bool worked)
{
    lp->worked_ns = worked && time.ns > lp->worked_ns ? time.ns : lp->worked_ns;
    lp->reached_ns = time.ns > lp->reached_ns ? time.ns : lp->reached_ns;
    lp->statistics.work_committed += work;
}

/* Under emulation, work takes modelled time. */
static inline void cw_lp_charge(cw_lp *lp, uint64_t work)
{
    lp->instruments.charged_work += work;
}

#endif
