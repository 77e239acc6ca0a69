#include "devs/simulation.h"

uint32_t cw_node_of_port(const cw_simulation *simulation, const cw_port_entry *port)
{
    const cw_ensemble *ensemble = cw_ensemble_of(simulation, port->component);
    if (cw_component_at(simulation->model, port->component)->kind == CW_ATOMIC)
        return ensemble->first_node + ensemble->type->part_of(ensemble->self, port->component);
    return ensemble->first_node +
           (port->member < CW_ALL_MEMBERS ? ensemble->type->part_of(ensemble->self, port->member) : 0);
}

const cw_ensemble *cw_ensemble_of_node(const cw_simulation *simulation, uint32_t node)
{
    uint32_t low = 0, high = simulation->ensemble_count;
    while (high - low > 1) {
        const uint32_t middle = (low + high) / 2;
        *(simulation->ensembles[middle].first_node <= node ? &low : &high) = middle;
    }
    return &simulation->ensembles[low];
}

cw_node_place cw_simulation_node(const cw_simulation *simulation, cw_object_id node)
{
    const cw_ensemble *ensemble = cw_ensemble_of_node(simulation, node);
    return node < simulation->node_count && ensemble->type->locate
               ? ensemble->type->locate(ensemble->self, node - ensemble->first_node)
               : (cw_node_place){0};
}
