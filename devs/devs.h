/* Parallel DEVS on the Time Warp kernel: describe a model, then simulate it. Errors and collective calls are as in
 * <cellwarp/kernel.h>. Every rank describes the same model. */
#ifndef CELLWARP_DEVS_H
#define CELLWARP_DEVS_H

#include <cellwarp/kernel.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Values ---- */

typedef enum { CW_NUMBER, CW_TUPLE, CW_BYTES } cw_value_kind;

/* A view, valid during the call that it is passed to. NaN is the undefined value, `?`. */
typedef struct {
    cw_value_kind kind;
    uint32_t length; /* 1 for a number, a tuple's elements, or bytes */
    union {
        const double *numbers;
        const void *bytes;
    };
} cw_value;

typedef struct {
    uint32_t port; /* index into the type's inputs */
    cw_value value;
} cw_message;

/* ---- Atomic models ---- */

typedef struct cw_simulator cw_simulator;

/* The callbacks run speculatively, under the rules of cw_object_type, unless `never_speculates` is set. All are
 * optional. Times are in nanoseconds. */
typedef struct {
    const char *name;
    const char *const *inputs, *const *outputs; /* port names, NULL-ended */
    size_t state_size;
    void (*start)(cw_simulator *simulator, void *state);
    int64_t (*time_advance)(const void *state); /* asked after each transition; CW_NEVER is passive */
    void (*output)(cw_simulator *simulator, const void *state);
    void (*internal)(cw_simulator *simulator, void *state);
    /* The bag is ordered by port name, then by source, then as emitted. */
    void (*external)(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count);
    /* The default is `internal`, then `external` with nothing elapsed. */
    void (*confluent)(cw_simulator *simulator, void *state, const cw_message *bag, size_t count);
    /* False vetoes saving the state for this external transition, and promises that it changes nothing. */
    bool (*needs_save)(const void *state, const cw_message *bag, size_t count);
    /* A promise, asked once with the initial state: no transition sets the next output to less than this from now,
     * though it may leave the time of that output as it was. It lets other LPs run further without speculating. To
     * break it is a model error. */
    int64_t (*lookahead)(const void *initial_state);
    /* The model runs only when its time is safe, as under cw_kernel_forbid_speculation, so it may keep pointers,
     * statics and open files, and print. Such models share LP 0 unless they are placed, and there run in the order of
     * their ids. The simulation can then have no checkpoints. */
    bool never_speculates;
    bool emits_in_transitions;   /* and in `start`; the receivers get the value in the next round */
    bool prefers_classic_order;  /* see cw_set_order */
    void (*finish)(void *state); /* if it never speculates and has started: as the simulation is destroyed */
    /* Undoes a transition, given the state that it left. `imminent` says that it was internal or confluent. Under the
     * strategy `reverse`, the fixed state is then never saved. The extent is still put back, after this call. */
    void (*reverse)(cw_simulator *simulator, void *state, bool imminent, const cw_message *bag, size_t count);
} cw_atomic_type;

#define CW_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Only in `output`, unless the type emits in transitions. `port` is an index into the type's outputs. Bytes enter the
 * digest, so clear any padding. */
CW_API void cw_emit(cw_simulator *simulator, uint32_t port, double number);
/* The same for a tuple or bytes, which are copied. */
CW_API void cw_emit_value(cw_simulator *simulator, uint32_t port, cw_value value);
/* The time of the running callback. A simulator is valid only during it. */
CW_API int64_t cw_simulator_now(const cw_simulator *simulator);
/* A stream keyed by the seed, the model, the time and the round; it goes on where the last draw of the call ended. */
CW_API cw_random *cw_simulator_random(cw_simulator *simulator);
/* State of changing size, rolled back with the fixed state. Change it only in `start` and in transitions. */
CW_API cw_buffer *cw_simulator_extent(cw_simulator *simulator);
/* A model error, reported with the model's name and the time if it commits. */
CW_API void cw_simulator_fail(cw_simulator *simulator, const char *format, ...) CW_PRINTF(2);
/* The strategy of the node that holds this simulator, from its next slice on. */
CW_API void cw_simulator_use_saving(cw_simulator *simulator, cw_saving saving);
/* As cw_remember, in a transition, and as cw_recall, in `reverse`. */
CW_API void cw_simulator_remember(cw_simulator *simulator, const void *bytes, size_t size);
CW_API void cw_simulator_recall(cw_simulator *simulator, void *bytes, size_t size);

/* ---- Coupled models ---- */

/* The first mistake made in describing a model is kept, later calls do nothing, and cw_model_check reports it. */
typedef struct cw_model cw_model;
typedef uint32_t cw_component;
typedef uint32_t cw_port;

#define CW_TOP ((cw_component)0)

/* An empty model, which has only CW_TOP. */
CW_API cw_model *cw_model_create(cw_error *error);
/* After its simulation, if any. NULL is allowed. */
CW_API void cw_model_destroy(cw_model *model);
/* `parent` is CW_TOP or another coupled model. All names are copied. */
CW_API cw_component cw_add_coupled(cw_model *model, cw_component parent, const char *name);
/* The symbol without a number serves what was built when cw_atomic_type had no `lookahead`. */
#define cw_add_atomic cw_add_atomic_2
/* Copies `initial_state`; NULL gives zeros. `type` must outlive the model. */
CW_API cw_component cw_add_atomic(cw_model *model, cw_component parent, const char *name, const cw_atomic_type *type,
                                  const void *initial_state);
/* Finds a port. A coupled model gains the port if it is new. */
CW_API cw_port cw_input(cw_model *model, cw_component component, const char *name);
CW_API cw_port cw_output(cw_model *model, cw_component component, const char *name);
/* From a child's output or a coupled model's input, to a child's input or that coupled model's output. */
CW_API void cw_link(cw_model *model, cw_port from, cw_port to);
/* An event that the root feeds to an input of CW_TOP. Those of one time keep their order. */
CW_API void cw_add_input_event(cw_model *model, int64_t ns, cw_port port, cw_value value);
/* Puts an atomic model on an LP (modulo their number) instead of leaving it to the partition. That names a
 * partition, so by default nothing then migrates. */
CW_API void cw_place_atomic(cw_model *model, cw_component atomic, uint32_t lp);

/* How simultaneous events are ordered. */
typedef enum {
    CW_ORDER_DEFAULT,  /* classic if the type of any atomic model prefers it, else parallel */
    CW_ORDER_PARALLEL, /* all imminent models emit, and then each receiver gets its messages as one bag */
    /* Classic CD++: input events first, in the order added; then one imminent atomic model in each round, whose
     * messages arrive singly and breadth first. The atomic models form one node, on the LP of the first, that never
     * speculates. Cells keep the parallel order. */
    CW_ORDER_CLASSIC
} cw_order;

/* Before the simulation is created. */
CW_API void cw_set_order(cw_model *model, cw_order order);
/* What applies to the model as it stands: never the default, and parallel if it has no atomic models. */
CW_API cw_order cw_model_order(const cw_model *model);
/* Breaks ties in the classic order: the component goes before all its siblings but those selected earlier. The others
 * go in the order in which they were added. */
CW_API void cw_select(cw_model *model, cw_component component);

/* False, with the first mistake, if there has been one. */
CW_API bool cw_model_check(const cw_model *model, cw_error *error);

/* ---- Simulation ---- */

#define CW_MAX_DIMENSIONS 8
#define CW_DEFAULT_ROUND_LIMIT 100000

typedef enum { CW_PARTITION_AUTO, CW_PARTITION_STRIPS, CW_PARTITION_BLOCKS, CW_PARTITION_ROUND_ROBIN } cw_partition;

/* One committed message. Ids are CD++'s: 0 is the root, and coordinators follow the models. */
typedef struct {
    char kind; /* one of I @ * X Y D; or R for a cell's rule that fired, with the tuple of its line and delay */
    int64_t ns;
    uint64_t sender, receiver;
    const char *port; /* X and Y */
    cw_value value;   /* X and Y */
    int64_t advance;  /* D: time to the next output, or CW_NEVER */
} cw_logged_message;

/* Takes committed messages and outputs on every rank, as the kernel's `on_share` and `after_shares` take records.
 * <cellwarp/output.h> gives one that writes logs. The callbacks are optional. */
typedef struct {
    void *user;
    const char *kinds;
    bool (*on_message)(void *user, const cw_logged_message *message, cw_error *error);
    bool (*on_output)(void *user, int64_t ns, const char *port, cw_value value, cw_error *error);
    bool (*after_shares)(void *user, cw_error *error);
} cw_message_sink;

typedef struct {
    cw_kernel_options kernel; /* all but what takes records; `user` is passed to the callbacks here too */
    cw_partition partition;
    uint32_t block[CW_MAX_DIMENSIONS]; /* cells of a node along each dimension */
    uint32_t atomics_per_node;
    uint32_t cut_for_lps; /* cut the model into nodes as for this many LPs */
    uint32_t round_limit; /* zero-delay rounds at one time before the run fails */
    bool digest;
    const char *log_kinds; /* the messages that `on_message` gets, such as "XY" */
    /* Called on rank 0, in order, for what has committed. False ends the run with that error. */
    bool (*on_message)(void *user, const cw_logged_message *message, cw_error *error);
    bool (*on_output)(void *user, int64_t ns, const char *port, cw_value value, cw_error *error);
    /* Optional, for checkpoints: a hash of whatever shapes the results that the description does not show, such as the
     * parameters of atomic models. */
    uint64_t (*identify)(void *user);
    const cw_message_sink *sink; /* optional; it must outlive the runs */
} cw_simulation_options;

/* What a model may do, but seldom means to. */
typedef enum {
    CW_UNDECIDED_RULES, /* a cell changed nothing, because no rule was true and one was undefined */
    CW_SKIPPED_INPUT,   /* a cell had several inputs at once, and handled only the first */
    CW_ODDITY_KINDS
} cw_oddity;

typedef struct {
    uint64_t count, first_id;
    int64_t first_ns;
} cw_occurrences;

/* Committed, and independent of ranks and partition. */
typedef struct {
    uint64_t digest; /* of every output and the state reached, if asked for */
    uint64_t transitions_internal, transitions_external, cell_changes;
    cw_occurrences oddities[CW_ODDITY_KINDS];
    int64_t last_ns;
} cw_results;

typedef struct cw_simulation cw_simulation;

/* Collective. The model must outlive the simulation, and serves one simulation at a time. */
CW_API cw_simulation *cw_simulation_create(cw_world *world, cw_model *model, const cw_simulation_options *options,
                                           cw_error *error);
/* Collective. The model may then serve another. NULL is allowed. */
CW_API void cw_simulation_destroy(cw_simulation *simulation);
/* Collective; as cw_kernel_run. */
CW_API bool cw_simulation_run(cw_simulation *simulation, int64_t stop_ns, cw_outcome *outcome, cw_error *error);
/* Collective, between runs: the totals so far, on every rank. */
CW_API cw_results cw_simulation_results(cw_simulation *simulation);
/* For its statistics and trace. It belongs to the simulation. */
CW_API cw_kernel *cw_simulation_kernel(cw_simulation *simulation);
/* Those that it was given, with what it chose itself or took from a checkpoint. */
CW_API const cw_simulation_options *cw_simulation_options_of(const cw_simulation *simulation);
/* An atomic model's state between runs, or NULL if it lives on another rank. */
CW_API const void *cw_simulation_state(const cw_simulation *simulation, cw_component atomic);

/* Collective; as the kernel's functions of like name. */
CW_API bool cw_simulation_can_checkpoint(cw_simulation *simulation, const char *folder, cw_error *error);
CW_API bool cw_simulation_checkpoint(cw_simulation *simulation, const char *folder, const void *note, size_t note_size,
                                     cw_error *error);
/* Collective, in place of cw_simulation_create. The model is cut into nodes as it was then, and they are dealt to the
 * LPs that there are now. */
CW_API cw_simulation *cw_simulation_resume(cw_world *world, cw_model *model, const cw_simulation_options *options,
                                           const char *folder, cw_resumption *resumption, cw_error *error);

#define CW_NAME_TEXT 512

/* Ids run from 0 to under this. */
CW_API uint64_t cw_simulation_id_count(const cw_simulation *simulation);
/* Writes the name that goes with an id, such as `fire(3,4)`, and returns its length. */
CW_API size_t cw_simulation_name(const cw_simulation *simulation, uint64_t id, char name[CW_NAME_TEXT]);
/* The LP that runs an id now; 0 for a coupled model. */
CW_API uint32_t cw_simulation_lp(const cw_simulation *simulation, uint64_t id);

typedef struct {
    uint64_t first_id; /* of its first simulator; 0 for the root */
    uint64_t space_id; /* 0 unless it is a block of cells */
    int64_t first[2], end[2],
        size[2]; /* rows and columns: where the block begins and ends, and how many the space has */
} cw_node_place;

/* What a kernel object of the simulation holds. Any rank may ask about any. */
CW_API cw_node_place cw_simulation_node(const cw_simulation *simulation, cw_object_id node);

#ifdef __cplusplus
}
#endif

#endif
