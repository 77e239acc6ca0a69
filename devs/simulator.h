/* The simulators of atomic models. Those of one node go through a phase together. */
#ifndef DEVS_SIMULATOR_H
#define DEVS_SIMULATOR_H

#include "devs/flat_coordinator.h"

typedef struct {
    int64_t last_ns, next_ns;
    _Alignas(16) unsigned char user[];
} cw_atomic_state;

/* What a plain transition does not look at. */
typedef struct {
    uint64_t id;
    int64_t lookahead;
    uint64_t saved_epoch, extent_epoch;
    cw_buffer extent;
    /* A timer cannot be withdrawn, so a model that kept putting its output off would pile them up. Such a model
     * remembers when a few of its timers are due, and posts none while one of them comes in time; that one is renewed
     * when it proves early. To forget a timer only costs a repeat, so checkpoints leave these out. */
    int64_t awaited_ns[4];
    cw_component component;
    bool started;
} cw_atomic_details;

typedef struct {
    const cw_atomic_type *type;
    cw_atomic_state *state;
    cw_atomic_details *details;
    cw_port first_output;
    uint32_t output_count;
    bool has_lookahead, is_reversible;
    bool reschedules; /* an input has moved or cancelled an output; from then on it keeps `awaited_ns` */
} cw_atomic;

static inline size_t cw_atomic_state_size(const cw_atomic_type *type)
{
    return sizeof(cw_atomic_state) + type->state_size;
}

/* A timer is a list of these, ascending: the indices, within the node, of simulators that may be imminent. */
typedef uint64_t cw_slot;

/* Where a delivery goes, without a look at the model's larger tables. */
typedef struct {
    uint32_t slot, input;
} cw_receiver;

void cw_simulators_start(cw_node *node, cw_atomic *atomics, size_t count);
void cw_simulators_collect(cw_node *node, cw_atomic *atomics, const cw_slot *imminent, size_t count);
/* Makes sure that a timer comes no later than the next output, which is not due now. */
void cw_simulator_renew_timer(cw_node *node, cw_atomic *atomic, cw_slot slot);
/* `receivers` is by port. `bag` has room for all deliveries, and `due_now` for a slot of each simulator. */
void cw_simulators_transition(cw_node *node, cw_atomic *atomics, const cw_mailbag *mail, const cw_receiver *receivers,
                              cw_message *bag, cw_slot *due_now);
/* Undoes those transitions of the slice that were remembered. The others were saved. */
void cw_simulators_reverse(cw_node *node, cw_atomic *atomics, const cw_mailbag *mail, const cw_receiver *receivers,
                           cw_message *bag);

/* In the classic order simulators take turns, each perhaps many in one slice, and post no timers. */
typedef struct {
    cw_node *node;
    uint32_t calls;     /* in this slice, so that each has random numbers of its own */
    cw_buffer messages; /* of cw_delivery: what they have emitted, at its source port */
} cw_turn;

void cw_turn_send(cw_turn *turn, cw_port port, cw_value value);
void cw_simulator_start(cw_turn *turn, cw_atomic *atomic);
/* The output function, and at once the internal transition. */
void cw_simulator_fire(cw_turn *turn, cw_atomic *atomic);
void cw_simulator_feed(cw_turn *turn, cw_atomic *atomic, cw_message message);

#endif
