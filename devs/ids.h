/* CD++'s numbering of models, which orders logs and bags. */
#ifndef DEVS_IDS_H
#define DEVS_IDS_H

#include "devs/simulation.h"

/* Depth first: a plain coupled model comes after its descendants, and an ensemble before its members. */
bool cw_assign_ids(cw_simulation *simulation, cw_error *error);

/* Its flat coordinator has the next id. The root has neither. */
static inline uint64_t cw_node_coordinator_id(const cw_simulation *simulation, uint32_t node)
{
    return simulation->model_ids + 2 * ((uint64_t)node - 1);
}

/* Of the simulator or coupled model that has the port. */
static inline uint64_t cw_port_owner_id(const cw_model *model, const cw_port_entry *port)
{
    return cw_component_at(model, port->component)->id + (port->member < CW_ALL_MEMBERS ? port->member + 1 : 0);
}

typedef struct {
    uint64_t first, count;
} cw_id_range;

/* The row of an ensemble's members that has the id; empty if it is in none. */
cw_id_range cw_row_of_id(const cw_simulation *simulation, uint64_t id);

#endif
