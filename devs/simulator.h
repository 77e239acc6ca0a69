/* The simulator of one atomic model. */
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

/* These two return the delay to an output that needs a new note, or CW_NEVER if none does. */
int64_t cw_simulator_start(cw_node *node, cw_atomic *atomic);
int64_t cw_simulator_transition(cw_node *node, cw_atomic *atomic, bool imminent, const cw_message *bag, size_t count);
void cw_simulator_collect(cw_node *node, cw_atomic *atomic);

#endif
