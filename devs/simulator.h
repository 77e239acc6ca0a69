/* The simulators of atomic models. Those of one node go through a phase together. */
#ifndef DEVS_SIMULATOR_H
#define DEVS_SIMULATOR_H

#include "devs/flat_coordinator.h"

typedef struct {
    int64_t last_ns, next_ns;
    _Alignas(16) unsigned char user[];
} cw_atomic_state;

typedef struct {
    const cw_atomic_type *type;
    cw_atomic_state *state;
    cw_port first_output;
    uint32_t output_count;
    uint64_t id;
    uint64_t saved_epoch, extent_epoch;
    cw_buffer extent;
    cw_component component;
} cw_atomic;

static inline size_t cw_atomic_state_size(const cw_atomic_type *type)
{
    return sizeof(cw_atomic_state) + type->state_size;
}

/* A note is a list of these, ascending: the indices, within the node, of simulators that may be imminent. */
typedef uint64_t cw_slot;

/* Where a delivery goes, without a look at the model's larger tables. */
typedef struct {
    uint32_t slot, input;
} cw_receiver;

void cw_simulators_start(cw_node *node, cw_atomic *atomics, size_t count);
void cw_simulators_collect(cw_node *node, cw_atomic *atomics, const cw_slot *imminent, size_t count);
/* `receivers` is by port. `bag` has room for all deliveries, and `due_now` for a slot of each simulator. */
void cw_simulators_transition(cw_node *node, cw_atomic *atomics, const cw_mailbag *mail, const cw_receiver *receivers,
                              cw_message *bag, cw_slot *due_now);

#endif
