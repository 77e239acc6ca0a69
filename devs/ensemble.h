/* An ensemble is a set of like simulators that the flat coordinator drives as a whole: the atomic models, or the cells
 * of one space. It is cut into parts, and each part is the content of one node.
 *
 * A part keeps no agenda. It posts internal events, to itself or to other parts, for the time at which something falls
 * due. */
#ifndef DEVS_ENSEMBLE_H
#define DEVS_ENSEMBLE_H

#include <cellwarp/devs.h>

#include "kernel/layer.h"

typedef struct cw_node cw_node;

typedef struct {
    const void *bytes; /* aligned to 8 */
    size_t size;
} cw_internal_event;

/* A message on its way to an input port. Its value follows, padded to 8 bytes. */
typedef struct {
    cw_port port;
    uint32_t rank; /* orders all deliveries: by receiver, then by port name, then by source */
    cw_value_kind kind;
    uint32_t length;
} cw_delivery;

static inline size_t cw_value_bytes(cw_value_kind kind, uint32_t length)
{
    return kind == CW_BYTES ? length : length * sizeof(double);
}

/* Receivers read a number without a look at its length. */
static inline bool cw_value_is_sound(cw_value value)
{
    const bool sized = value.kind == CW_NUMBER ? value.length == 1 : value.kind == CW_TUPLE || value.kind == CW_BYTES;
    return sized && (value.bytes || !value.length);
}

#define CW_UNSOUND_VALUE "a value is a number of length 1, a tuple or bytes, and points to its content"

static inline cw_value cw_delivered_value(const cw_delivery *delivery)
{
    return (cw_value){.kind = delivery->kind, .length = delivery->length, .bytes = delivery + 1};
}

/* What a node has received for one time stamp. */
typedef struct {
    const cw_internal_event *internals; /* by sender, then as posted */
    size_t internal_count;
    void *const *timers; /* see cw_start_timer */
    size_t timer_count;
    const cw_delivery *const *deliveries; /* by rank */
    size_t delivery_count;
} cw_mailbag;

/* What an ensemble has chosen in cutting itself, which a checkpoint keeps. All zero leaves it to the options. */
typedef struct {
    uint32_t extent[CW_MAX_DIMENSIONS];
    uint32_t partition;
} cw_cut_choice;

typedef struct {
    cw_simulation *simulation;
    cw_cut_choice *choice; /* to be filled, unless the run resumes */
    const cw_simulation_options *options;
    uint32_t lps;        /* that there are */
    uint32_t first_node; /* part p is the node, and the kernel object, of this number plus p */
} cw_division;

typedef struct {
    int64_t lookahead;       /* the least of any part's that is not 0; or 0 */
    uint64_t bound, unbound; /* simulators in parts with a lookahead, and without */
    bool collects;           /* it has a collect phase, whose outputs leave without delay */
    bool lacks_parts;        /* some do not exist until an event reaches them */
    bool replaces_timers;    /* and so leaves events that are obsolete */
    bool placed;             /* the user has said where some belong */
    /* What all simulators would add to the results if none of the parts existed: those that do add their difference. */
    uint64_t first_transitions, first_digest, state_digest;
} cw_ensemble_facts;

typedef struct {
    bool (*divide)(void *self, const cw_division *division, uint32_t *parts, cw_error *error); /* collective */
    uint32_t (*lp_of)(const void *self, uint32_t part); /* before any migration */
    uint32_t (*part_of)(const void *self, uint64_t member);
    /* NULL when memory runs out. `*bytes` is the state that it had to fill. */
    void *(*create_part)(void *self, uint32_t part, uint64_t *bytes);
    void (*destroy_part)(void *part); /* optional */
    /* Collective: creates, with cw_need_node, the parts that must exist at time zero. Without it, all must. */
    bool (*load)(void *self, cw_error *error);
    /* The least delay of anything that a part sends in a transition phase. The root sends nothing after time zero. */
    int64_t (*lookahead)(const void *self, uint32_t part);
    cw_ensemble_facts (*facts)(const void *self); /* once loaded; optional for the root */
    uint64_t (*layout_hash)(const void *self);    /* differs between divisions whose parts differ */
    void (*undivide)(void *self);                 /* once the parts are gone; safe to call at any stage */
    void (*destroy)(void *self);                  /* optional: with the model */
    size_t (*name_member)(const void *self, uint64_t member, char name[CW_NAME_TEXT]); /* optional for atomics */
    /* Optional: each run of so many members has names that differ only in ending "0)", "1)" and so on. */
    uint64_t (*row_length)(const void *self);

    void (*start)(void *part, cw_node *node);
    void (*collect)(void *part, cw_node *node, const cw_mailbag *mail);
    void (*transition)(void *part, cw_node *node, const cw_mailbag *mail);
    /* Optional: undoes the transitions whose simulators remembered instead of saving. */
    void (*reverse)(void *part, cw_node *node, const cw_mailbag *mail);
    void (*prefetch)(const void *part, cw_internal_event internal); /* optional; see cw_object_type */
    /* Optional, and as in cw_population. */
    void (*prefetch_timer)(const void *part, const void *timer);
    bool (*is_obsolete)(void *part, cw_time time, const cw_mailbag *mail, bool settled);
    cw_site (*site_of)(const void *part, int64_t ns, const cw_mailbag *mail); /* in a transition phase */
    const cw_overlap *(*overlap)(const void *self);
    bool (*list_neighbors)(const void *part, cw_buffer *nodes);
    void (*visit_constants)(void *part, cw_state_visitor *visitor);
    /* Optional for the root, which has no state. */
    void (*visit)(void *part, cw_state_visitor *visitor);
    uint64_t (*digest_state)(const void *part); /* a sum over simulators */
    cw_node_place (*locate)(const void *self, uint32_t part);
} cw_ensemble_type;

#endif
