/* The Time Warp kernel: objects that exchange time-stamped events, run optimistically on many logical processes (LPs).
 *
 * Errors, in every layer: a function that can fail takes a cw_error last, fills it and returns false or NULL.
 * Nothing prints or exits. A *collective* call is made by every rank, in the same order, and fails on all or none.
 * In option structures, zero means the default. */
#ifndef CELLWARP_KERNEL_H
#define CELLWARP_KERNEL_H

#include <cellwarp/statesave.h>

#include <stdarg.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CW_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

typedef struct {
    char message[4096];
} cw_error;

/* Always false, for `return cw_error_set(...)`. */
CW_API bool cw_error_set(cw_error *error, const char *format, ...) CW_PRINTF(2);
CW_API void cw_error_set_list(cw_error *error, const char *format, va_list arguments);

/* ---- Time ---- */

#define CW_MILLISECOND INT64_C(1000000)
#define CW_SECOND INT64_C(1000000000)
#define CW_NEVER INT64_MAX

typedef struct {
    int64_t ns;
    uint32_t step; /* orders what happens with no delay */
} cw_time;

static inline bool cw_time_before(cw_time a, cw_time b)
{
    /* Times are never negative, and this form needs no branch. */
    return (uint64_t)a.ns < (uint64_t)b.ns + (a.step < b.step);
}

static inline bool cw_time_equal(cw_time a, cw_time b)
{
    return a.ns == b.ns && a.step == b.step;
}

/* Writes hh:mm:ss:mmm, with a fifth field only for a fraction of a millisecond, and returns `text`. No time is
 * negative. */
#define CW_TIME_TEXT 40
CW_API const char *cw_time_format(int64_t ns, char text[CW_TIME_TEXT]);
/* Reads h:m:s:ms[:fraction], or a number with one of the units ns, us, ms, s, m, min, h and d. */
CW_API bool cw_time_parse(const char *text, int64_t *ns, cw_error *error);

/* ---- Hashes ---- */

#define CW_HASH_FIRST_MASK UINT64_C(0x9e3779b97f4a7c15)
#define CW_HASH_SECOND_MASK UINT64_C(0xd6e8feb86659fd93)

/* A quick 64-bit hash, for digests and identities, that is the same in every release. It is no defence against an
 * adversary. */
static inline uint64_t cw_hash_pair(uint64_t a, uint64_t b)
{
    __extension__ const unsigned __int128 product =
        (unsigned __int128)(a ^ CW_HASH_FIRST_MASK) * (b ^ CW_HASH_SECOND_MASK);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

/* Continues `hash` over the bytes. */
static inline uint64_t cw_hash_bytes(uint64_t hash, const void *bytes, size_t size)
{
    const unsigned char *next = (const unsigned char *)bytes;
    uint64_t word = 0;
    size_t left = size;
    for (; left >= sizeof word; left -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = cw_hash_pair(hash, word);
    }
    word = 0;
    if (left)
        memcpy(&word, next, left);
    return cw_hash_pair(cw_hash_pair(hash, word), size);
}

/* ---- This process ---- */

/* Seconds on a clock that never goes back. */
CW_API double cw_wall_clock(void);
/* The memory that this process holds now. */
CW_API uint64_t cw_resident_bytes(void);
/* The least of the machine's memory and the limits of this process's control groups. */
CW_API uint64_t cw_host_memory_bytes(void);

/* ---- Ranks ---- */

/* The MPI job. NULL is a valid world: one rank, without MPI. Waiting yields the processor. */
typedef struct cw_world cw_world;

/* Collective: all ranks of the job. Starts MPI unless the caller has. <cellwarp/mpi.h> takes a communicator instead. */
CW_API cw_world *cw_world_open(cw_error *error);
/* Collective: the ranks that give one `group` get a world of their own, in which they keep their order. Close it before
 * `world`. The groups then run simulations independently. NULL gives a world of one rank that needs no MPI. */
CW_API cw_world *cw_world_split(cw_world *world, uint32_t group, cw_error *error);
/* Collective, once all that uses the world is destroyed. Ends MPI only if opening this world started it. */
CW_API void cw_world_close(cw_world *world);
#define CW_MPI_TEXT 96
/* The MPI library's name and version; returns `text`. */
CW_API const char *cw_mpi_version(char text[CW_MPI_TEXT]);
/* From 0 to under the size. */
CW_API uint32_t cw_world_rank(const cw_world *world);
/* The number of ranks. */
CW_API uint32_t cw_world_size(const cw_world *world);
/* How many ranks share this rank's memory. */
CW_API uint32_t cw_world_host_size(const cw_world *world);
/* Collective. True if `ok` is true everywhere; else every rank gets the error of the lowest rank that failed. */
CW_API bool cw_world_agree(cw_world *world, bool ok, cw_error *error);
/* Collective: rank 0's bytes replace the others'. */
CW_API void cw_world_broadcast(cw_world *world, void *bytes, size_t size);
/* The same for bytes whose size only rank 0 knows. It fails if a rank lacks the memory. */
CW_API bool cw_world_broadcast_buffer(cw_world *world, cw_buffer *buffer, cw_error *error);
/* Collective: every rank gets every rank's `size` bytes, in rank order. */
CW_API void cw_world_gather(cw_world *world, const void *mine, size_t size, void *all);
/* Collective: sums modulo 2^64, in place, on every rank. */
CW_API void cw_world_sum(cw_world *world, uint64_t *values, size_t count);
/* Collective: every rank's `value` becomes all ranks' values combined. `scratch` is as large as `value`. */
CW_API void cw_world_fold(cw_world *world, void *value, void *scratch, size_t size,
                          void (*combine)(void *into, const void *from));
/* Collective: each rank sends to whom it likes, and the receivers need not know in advance. `outgoing` has one buffer
 * for each rank; the empty ones cost nothing. `take` gets every other one on its rank, this rank's own too, in no fixed
 * order. It must not communicate. If it fails anywhere, the call does. */
CW_API bool cw_world_exchange(cw_world *world, const cw_buffer *outgoing,
                              bool (*take)(void *user, uint32_t from, const void *bytes, size_t size, cw_error *error),
                              void *user, cw_error *error);
/* A matched pair between two different ranks, with the same size at both ends. */
CW_API void cw_world_send(cw_world *world, uint32_t to, const void *bytes, size_t size);
CW_API void cw_world_receive(cw_world *world, uint32_t from, void *bytes, size_t size);
/* Whether some rank has begun a cw_world_send to this one, and if so which. With `wait` it returns only then.
 * Collective calls send too, so use it on a world in which none is under way. */
CW_API bool cw_world_probe(cw_world *world, bool wait, uint32_t *from);

/* ---- Random numbers ---- */

/* A stream that is a pure function of its key, so a rollback has nothing to restore. The fields are private. */
typedef struct {
    uint64_t seed, counter[4], block[4];
    uint32_t left;
} cw_random;

/* The stream of that key. `place` tells apart several streams of one owner at one time. */
CW_API cw_random cw_random_at(uint64_t seed, uint64_t who, cw_time when, uint32_t place);
/* Each of these draws one value and moves the stream on. */
CW_API uint64_t cw_random_bits(cw_random *random);
CW_API double cw_random_uniform(cw_random *random); /* in the open interval (0, 1) */
CW_API double cw_random_exponential(cw_random *random, double mean);
CW_API double cw_random_normal(cw_random *random, double mean, double deviation);
CW_API double cw_random_gamma(cw_random *random, double shape); /* of scale 1 */
CW_API double cw_random_poisson(cw_random *random, double mean);
CW_API double cw_random_binomial(cw_random *random, double trials, double probability);

/* ---- Objects ---- */

typedef uint32_t cw_object_id;

typedef struct {
    cw_object_id sender;
    uint32_t size;
    const void *data; /* aligned to 8 bytes; valid during the call */
} cw_event;

/* The running slice: one object at one time stamp. */
typedef struct cw_context cw_context;

/* Walks an object's state for checkpoints and rollback checks. It may read or overwrite what it is shown. */
typedef struct cw_state_visitor cw_state_visitor;
struct cw_state_visitor {
    void (*region)(cw_state_visitor *visitor, void *bytes, size_t size);
    void (*buffer)(cw_state_visitor *visitor, cw_buffer *buffer);
};

/* `handle` runs speculatively and may be undone and repeated. It must be a function of the state and the bag alone:
 * no globals, clocks, rand(), printing or files, and no pointers in the state. Use cw_record for output. */
typedef struct {
    const char *name;
    size_t state_size; /* zeroed at first; the kernel saves it, with the extent, as the strategy says */
    void (*start)(cw_context *context, void *state); /* optional; never undone */
    /* The bag holds all events of this time stamp, ordered by sender and then as sent. */
    void (*handle)(cw_context *context, void *state, const cw_event *bag, size_t count);
    /* Optional: false vetoes the save, and promises that this bag leaves the state as it is. */
    bool (*needs_save)(const void *state, const cw_event *bag, size_t count);
    /* Optional, for objects that keep state behind their user pointer and save it with cw_save. */
    void (*visit)(void *user, cw_state_visitor *visitor);
    void (*describe)(const void *user, char *name, size_t size); /* optional */
    /* Optional: the object will probably handle this event soon, and may fetch into the cache what it will need. */
    void (*prefetch)(const void *user, const cw_event *event);
    /* Optional: undoes `handle`, given the state that it left and the same bag. Under the strategy `reverse`, the fixed
     * state is then never saved. The kernel still takes back sends, records, the extent and whatever cw_save got. */
    void (*reverse)(cw_context *context, void *state, const cw_event *bag, size_t count);
} cw_object_type;

/* A context is valid only during the callback that gets it. The time stamp of its slice; zero in `start`. */
CW_API cw_time cw_now(const cw_context *context);
/* The running object. */
CW_API cw_object_id cw_self(const cw_context *context);
/* The pointer that the object was added with. */
CW_API void *cw_user(const cw_context *context);
/* The stream of this object at this time stamp. */
CW_API cw_random cw_draws(const cw_context *context);
/* The event arrives `delay` nanoseconds on, at step 0; with no delay, at the next step; with CW_NEVER, never. */
CW_API void cw_send(cw_context *context, cw_object_id to, int64_t delay, const void *data, size_t size);
/* The same, `steps` steps after that. */
CW_API void cw_send_later(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps, const void *data,
                          size_t size);
/* Output that waits for GVT. Rank 0's `on_record` gets all records by time, then key, then as written. Two objects
 * must not use one key at one time stamp. */
CW_API void cw_record(cw_context *context, uint64_t key, const void *data, size_t size);
/* A model error, which counts only if the slice commits. The earliest is reported; of those the least key, and then the
 * least object. Failures of one time stamp that differ only in `subject` (optional) are reported as one, naming the
 * first few. */
CW_API void cw_fail(cw_context *context, uint64_t key, const char *subject, const char *format, ...) CW_PRINTF(4);
/* Ends the run whether or not the slice commits: for trouble outside the model, such as lack of memory. */
CW_API void cw_abandon(cw_context *context, const char *why);
/* State of changing size, saved with the fixed state. Resize it with cw_buffer_resize. */
CW_API cw_buffer *cw_extent(cw_context *context);
/* Says that the slice did `units` of work where a plain event is 1, for throttling and projections. */
CW_API void cw_work(cw_context *context, uint64_t units);

/* This object's strategy. It may change at any time, and is not rolled back. */
CW_API void cw_use_saving(cw_context *context, cw_saving saving);
/* The strategy in force for this object. */
CW_API cw_saving cw_saving_of(const cw_context *context);
/* For objects of many processors. Before a processor handles a message, ask what the strategy wants; the answer is
 * CW_SAVE_NEVER throughout a slice that cannot be undone. For CW_SAVE_FIRST_CHANGE, save the processor unless it was
 * saved in this epoch (which is never 0). */
CW_API cw_save_choice cw_save_policy(const cw_context *context, cw_save_message message);
/* A number that changes at each restore point of this object. */
CW_API uint64_t cw_save_epoch(const cw_context *context);
/* Adds bytes to the undo history, and counts them as the state of `processors` processors (0 for a further part). */
CW_API void cw_save(cw_context *context, void *bytes, size_t size, uint64_t processors);
/* The same for the size and content of a buffer. */
CW_API void cw_save_buffer(cw_context *context, cw_buffer *buffer);

/* Keeps what `reverse` will need and cannot compute, such as a branch taken or a value overwritten. It does nothing in
 * a slice that will not be reversed. */
CW_API void cw_remember(cw_context *context, const void *bytes, size_t size);
/* In `reverse`: takes back what the slice remembered, the last first. */
CW_API void cw_recall(cw_context *context, void *bytes, size_t size);

/* ---- Running ---- */

typedef enum {
    CW_SYNC_DEFAULT, /* sequential on one LP, else optimistic */
    CW_SYNC_SEQUENTIAL,
    CW_SYNC_OPTIMISTIC,
    CW_SYNC_CONSERVATIVE,
    CW_SYNC_HORIZON,
    CW_SYNC_NULL_MESSAGE
} cw_sync;

typedef struct {
    const char *name;        /* as --sync spells it */
    bool single;             /* it takes one LP */
    bool rolls_back;         /* so the options of speculation apply */
    bool sends_antimessages; /* so the kind of cancellation applies */
    bool needs_lookahead;    /* and takes its safe times from the other LPs' promises */
} cw_sync_traits;

/* NULL for CW_SYNC_DEFAULT and past the last protocol, so counting from CW_SYNC_SEQUENTIAL lists them all. */
CW_API const cw_sync_traits *cw_sync_traits_of(cw_sync sync);

typedef enum { CW_CANCEL_AGGRESSIVE, CW_CANCEL_LAZY } cw_cancellation;
typedef enum { CW_BALANCE_DEFAULT, CW_BALANCE_ON, CW_BALANCE_OFF } cw_balance;
typedef enum {
    CW_SCHEDULER_CALENDAR,
    CW_SCHEDULER_TREE,
    CW_SCHEDULER_HEAP,
    CW_SCHEDULER_SCAN,
    CW_SCHEDULER_STANDARD
} cw_scheduler_kind;
typedef enum { CW_GVT_MATTERN, CW_GVT_BARRIER } cw_gvt_kind;
typedef enum { CW_THROTTLE_ADAPTIVE, CW_THROTTLE_NONE } cw_throttle_kind;
typedef enum { CW_ROUTE_DIRECT, CW_ROUTE_MASTER, CW_ROUTE_BROADCAST, CW_ROUTE_SORTED, CW_ROUTE_PRESORTED } cw_routing;

#define CW_MAX_EMULATED_LPS 4096

/* Many LPs in one process, over a simulated network. A run repeats exactly, unless costs are measured. */
typedef struct {
    uint32_t lps; /* 0 for none */
    uint64_t seed;
    double latency, jitter; /* seconds; each packet takes the latency plus a uniform share of the jitter */
    double bandwidth;       /* bytes a second; 0 for no limit */
    double packet_cost;     /* seconds of processor time at each end */
    double event_cost;      /* seconds for a unit of work; 0 to measure each slice on this machine */
} cw_emulation;

typedef struct {
    cw_time gvt;
    uint64_t events_committed, events_rolled_back; /* over all ranks */
} cw_progress;

/* An LP's part in one reduction, and the total: the least of each time, and the sum of each number. */
typedef struct {
    cw_time least[2];
    int64_t sums[2];
} cw_gvt_share;

/* A GVT algorithm of your own. The kernel finds the earliest event that any LP held as it joined a reduction; the
 * algorithm accounts for the messages in flight. Each LP has `state_size` bytes of state, zeroed at first. The kernel
 * checks the answers, and a wrong one ends the run with the algorithm's name. */
typedef struct {
    const char *name;
    size_t state_size;
    void (*start)(void *state); /* optional */
    /* For each packet, with the time of its earliest message. The mark that `sent` gives travels to `received`. */
    uint8_t (*sent)(void *state, cw_time due);
    void (*received)(void *state, uint8_t mark);
    /* The LP joins a reduction. The share comes with times at CW_NEVER and sums of 0. `again` says that the last
     * reduction was inconclusive. */
    void (*contribute)(void *state, bool again, cw_gvt_share *share);
    /* A function of the total alone, so that all LPs agree. False asks for another reduction. Otherwise no message that
     * was sent before its sender joined, and not received before its receiver did, is earlier than `*bound`. That comes
     * at CW_NEVER, and must stay so once all packets have arrived and no more are sent. */
    bool (*conclude)(const cw_gvt_share *total, cw_time *bound);
} cw_gvt_plugin;

/* A throttle of your own. Safe slices run whatever it says, so it can make a run slow but cannot make it wrong. */
typedef struct {
    const char *name;
    size_t state_size; /* for each LP, zeroed at first */
    /* Asked before the run and after each GVT round: the nanoseconds that the LP may run ahead of GVT. */
    int64_t (*window)(void *state, const cw_progress *progress);
} cw_throttle_plugin;

#define CW_PLUGIN_GVTS(...) CW_API const cw_gvt_plugin *const cw_plugin_gvts[] = {__VA_ARGS__, NULL}
#define CW_PLUGIN_THROTTLES(...) CW_API const cw_throttle_plugin *const cw_plugin_throttles[] = {__VA_ARGS__, NULL}

typedef struct {
    cw_sync sync;
    cw_saving saving;      /* default mtss */
    bool save_safe_slices; /* save even where no straggler can arrive, to study a strategy alone */
    cw_cancellation cancellation;
    cw_scheduler_kind scheduler;
    uint32_t tree_base;
    int64_t window;        /* nanoseconds that an LP may run ahead of GVT; default adaptive */
    uint32_t gvt_period;   /* slices between GVT rounds; default adaptive */
    uint64_t memory_limit; /* resident bytes of a rank; default its share of the machine or cgroup */
    uint64_t seed;
    cw_emulation emulation;
    bool check_rollback; /* undo and repeat every slice, and fail at the first difference; one LP only */
    bool profile;        /* fill cw_statistics.seconds_in */
    bool trace;          /* keep what cw_kernel_trace returns */
    const char *spool;   /* not used: records wait in memory, and leave as the run goes on */
    void *user;
    /* Called on rank 0. False ends the run with that error. */
    bool (*on_record)(void *user, cw_time time, uint64_t key, const void *data, size_t size, cw_error *error);
    /* Called often on every rank. Any bits that it returns pause the run. */
    uint32_t (*attend)(void *user, const cw_progress *progress);
    /* For output that the ranks share the work of. Records leave in batches: each rank's `on_share` gets one stretch of
     * a batch, in order, and the stretches follow one another in rank order. Then `after_shares` is called on every
     * rank, and may communicate. Both are optional, and work beside `on_record`. */
    bool (*on_share)(void *user, cw_time time, uint64_t key, const void *data, size_t size, cw_error *error);
    bool (*after_shares)(void *user, cw_error *error);
    /* Whether the nodes of a DEVS simulation move between LPs to even out the load. The default is on unless a
     * partition is named. Objects added with cw_kernel_add never move. */
    cw_balance balance;
    uint32_t balance_period; /* GVT rounds between migrations; default when one would pay */
    cw_gvt_kind gvt;
    cw_throttle_kind throttle;
    const cw_gvt_plugin *gvt_plugin; /* these two take the place of the kinds, and must outlive the kernel */
    const cw_throttle_plugin *throttle_plugin;
    cw_routing routing; /* of a conservative run */
    bool blame;         /* keep what cw_kernel_blame returns */
    bool critical_path; /* find what cw_kernel_critical_path returns */
} cw_kernel_options;

typedef enum { CW_EXHAUSTED, CW_REACHED_STOP, CW_PAUSED } cw_ending;

typedef struct {
    cw_ending ending;
    uint32_t requests; /* what `attend` returned on any rank, or-ed */
    cw_time next;      /* everything before this has run, and nothing else */
} cw_outcome;

typedef enum {
    CW_IN_FORWARD,
    CW_IN_SAVING,
    CW_IN_RESTORING,
    CW_IN_COASTING,
    CW_IN_GVT,
    CW_IN_COMMUNICATION,
    CW_IN_IDLE,
    CW_ACTIVITIES
} cw_activity;

#define CW_ROLLBACK_BINS 16

/* Of one LP. */
typedef struct {
    uint64_t objects, events_committed, events_rolled_back, coast_forward_events;
    /* These leave out the rollbacks of cancelback and of pauses, which no event caused. */
    uint64_t rollbacks, secondary_rollbacks;     /* a secondary one is caused by a cancellation, not a straggler */
    uint64_t rollback_lengths[CW_ROLLBACK_BINS]; /* bin k: from 2^k slices to under 2^(k+1); the last is open */
    uint64_t antimessages, local_cancellations;  /* to other LPs, and to other objects of this one */
    uint64_t lazy_hits, remote_events, packets;
    uint64_t states_saved, state_bytes_saved, restore_points, safe_slices;
    uint64_t history_peak_bytes, history_mean_bytes, peak_rss_bytes;
    uint64_t gvt_rounds, gvt_retries;      /* a retry is a reduction that found old messages in flight */
    double seconds_bootstrap, seconds_run; /* until step 2 of time zero has committed, and after */
    double seconds_in[CW_ACTIVITIES];
    double projected_seconds, projected_useful_seconds;  /* under emulation: its clock, and its committed work */
    uint64_t work_committed, speculative_work_committed; /* in the units of cw_work */
    uint64_t migrations, migrated_bytes;                 /* objects that it has given away */
    uint64_t objects_created_late;                       /* by an event, during the run */
    uint64_t overtakes; /* slices that ran after later ones of their object, and undid none */
    uint64_t work_rolled_back;
    uint64_t slices_reversed, memo_bytes; /* the second is what was given to cw_remember */
    uint64_t null_messages, packet_bytes; /* the first are packets that held only a promise */
    uint64_t routing_lookups;             /* addresses read to pass mail on, or to pick it out */
    uint64_t scheduler_requests;          /* of the standard scheduler */
    uint64_t flood_waits;                 /* GVT rounds that it awaited only to let its antimessages drain */
} cw_statistics;

typedef struct {
    enum { CW_TRACE_ROUND, CW_TRACE_ROLLBACK } kind;
    uint32_t lp;
    double seconds;         /* since the start; projected under emulation */
    int64_t lvt_ns, gvt_ns; /* for a rollback, `lvt_ns` is the time returned to */
    uint64_t slices_undone;
} cw_trace_entry;

typedef struct cw_kernel cw_kernel;

/* Collective. Copies the options, which may be NULL. The world must outlive the kernel. */
CW_API cw_kernel *cw_kernel_create(cw_world *world, const cw_kernel_options *options, cw_error *error);
/* Collective. Frees the objects' state, but not what their user pointers lead to. NULL is allowed. */
CW_API void cw_kernel_destroy(cw_kernel *kernel);
/* The ranks of the world, or the emulated LPs. */
CW_API uint32_t cw_kernel_lp_count(const cw_kernel *kernel);
/* Whether the LP lives in this process. */
CW_API bool cw_kernel_hosts(const cw_kernel *kernel, uint32_t lp);
/* Collective: fails if some rank could not take on its `bytes` more within its memory limit. */
CW_API bool cw_kernel_can_hold(cw_kernel *kernel, double bytes, cw_error *error);
/* Every rank adds every object, in the same order, before the first run. Ids count from 0. At one time stamp an LP
 * runs its objects by id. */
CW_API bool cw_kernel_add(cw_kernel *kernel, const cw_object_type *type, uint32_t lp, void *user, cw_error *error);
/* On every rank, before the first run: the object of this id, which may be added later, runs only when its time is
 * safe. Nothing that it does is undone or repeated, so it may keep pointers, statics and open files, and print. Its LP
 * waits while it is next, and the others go on speculating. It never moves, and there can be no checkpoints. */
CW_API bool cw_kernel_forbid_speculation(cw_kernel *kernel, cw_object_id id, cw_error *error);
/* Optional: promises that from step 2 of time zero on, no event goes to another LP with a shorter delay. */
CW_API void cw_kernel_promise_lookahead(cw_kernel *kernel, int64_t ns);
/* Collective. LPs first meet at a barrier, after `start` and step 1 of time zero. Runs everything up to and including
 * `stop_ns`, and may be called again to go on. On return all state is committed and all records are delivered. After a
 * failure the kernel can only be asked for statistics. */
CW_API bool cw_kernel_run(cw_kernel *kernel, int64_t stop_ns, cw_outcome *outcome, cw_error *error);
/* An object's fixed state between runs; NULL if it lives on another rank. */
CW_API const void *cw_kernel_state(const cw_kernel *kernel, cw_object_id object);
/* Collective: fills one entry for each LP, on every rank. */
CW_API void cw_kernel_statistics(cw_kernel *kernel, cw_statistics *per_lp);
/* Collective: rank 0 gets the cw_trace_entry of every LP. */
CW_API bool cw_kernel_trace(cw_kernel *kernel, cw_buffer *entries, cw_error *error);
/* Collective: the same entries go to `visit` on rank 0, an LP at a time, so that it never holds more. False from
 * `visit` fails the call. */
typedef bool cw_trace_visitor(void *user, const cw_trace_entry *entries, size_t count, cw_error *error);
CW_API bool cw_kernel_visit_trace(cw_kernel *kernel, cw_trace_visitor *visit, void *user, cw_error *error);

/* The culprit where the kernel undid work to free memory or to pause. */
#define CW_NO_OBJECT UINT32_MAX

/* The rollbacks that one object's messages caused in another. An object that has moved appears under each of its LPs.
 */
typedef struct {
    cw_object_id victim, culprit;
    uint32_t victim_lp, culprit_lp;
    uint64_t rollbacks;
    uint64_t work, secondary_work; /* undone in all, and because the message was cancelled instead of late */
} cw_blame;

/* Collective: rank 0 gets a cw_blame for each pair, by victim and then culprit. */
CW_API bool cw_kernel_blame(cw_kernel *kernel, cw_buffer *entries, cw_error *error);

/* In the units of cw_work. No protocol can run the slices in less time than the last two take. */
typedef struct {
    uint64_t work;   /* of all committed slices */
    uint64_t length; /* of the heaviest chain in which each has an event from the one before, or shares state with it */
    uint64_t heaviest; /* of the busiest object */
} cw_critical_path;

/* Collective, between runs. It covers what has run since the kernel was created. */
CW_API cw_critical_path cw_kernel_critical_path(cw_kernel *kernel);

/* ---- Checkpoints ---- */

/* A folder holds numbered checkpoints, of which the last two are kept. All ranks must see it. Checkpoints are written
 * in this format, and read in it and all earlier ones. */
#define CW_CHECKPOINT_FORMAT 4

typedef struct {
    int64_t reached_ns; /* of the last thing that has run */
    cw_time time;       /* of the first thing still to run */
    cw_buffer note;     /* as given when it was written; the caller releases it */
    cw_error skipped;   /* why newer checkpoints were passed over; empty if none was */
} cw_resumption;

/* Collective, between runs. `identity` stands for whatever must be the same to resume; rank 0's note is kept.
 * It refuses a folder that holds checkpoints of a run which this one has not resumed. */
CW_API bool cw_kernel_checkpoint(cw_kernel *kernel, const char *folder, uint64_t identity, const void *note,
                                 size_t note_size, cw_error *error);
/* Collective: creates the folder, and fails now if it would be refused later. */
CW_API bool cw_kernel_can_checkpoint(cw_kernel *kernel, const char *folder, uint64_t identity, cw_error *error);
/* Collective, once the same objects have been added, on any LPs, and before the first run. Takes the newest checkpoint
 * that is whole and has that identity; `start` is then not called. */
CW_API bool cw_kernel_resume(cw_kernel *kernel, const char *folder, uint64_t identity, cw_resumption *resumption,
                             cw_error *error);
/* Collective: whether the run in that folder was begun by release 0.1, whichever release has carried it on since. */
CW_API bool cw_checkpoint_has_legacy_rules(cw_world *world, const char *folder);

#ifdef __cplusplus
}
#endif

#endif
