/* Summing the nodes' tallies over all ranks. */
#include "devs/node.h"
#include "devs/simulation.h"

static void combine(void *into, const void *from)
{
    cw_results *total = into;
    const cw_results *part = from;
    const bool is_earlier = part->first_undecided_ns != total->first_undecided_ns
                                ? part->first_undecided_ns < total->first_undecided_ns
                                : part->first_undecided_id < total->first_undecided_id;
    if (part->undecided && (!total->undecided || is_earlier)) {
        total->first_undecided_id = part->first_undecided_id;
        total->first_undecided_ns = part->first_undecided_ns;
    }
    total->digest += part->digest;
    total->transitions_internal += part->transitions_internal;
    total->transitions_external += part->transitions_external;
    total->cell_changes += part->cell_changes;
    total->undecided += part->undecided;
    total->last_ns = part->last_ns > total->last_ns ? part->last_ns : total->last_ns;
}

static cw_results results_of(const cw_node *node, bool digest)
{
    const uint64_t state = digest && node->type->digest_state ? node->type->digest_state(node->part) : 0;
    return (cw_results){.digest = digest ? node->tally.digest + state : 0,
                        .transitions_internal = node->tally.internal,
                        .transitions_external = node->tally.external,
                        .cell_changes = node->tally.changes,
                        .undecided = node->undecided.count,
                        .first_undecided_id = node->undecided.first_id,
                        .first_undecided_ns = node->undecided.first_ns,
                        .last_ns = node->tally.last_ns};
}

cw_results cw_simulation_results(cw_simulation *simulation)
{
    cw_results total = {0};
    for (const cw_node *node = simulation->nodes; node < simulation->nodes + simulation->node_count; node++) {
        if (node->part) {
            const cw_results part = results_of(node, simulation->options.digest);
            combine(&total, &part);
        }
    }
    cw_world_fold(simulation->world, &total, &(cw_results){0}, sizeof total, combine);
    return total;
}
