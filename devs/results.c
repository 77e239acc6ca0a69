/* Summing the nodes' tallies over all ranks. */
#include <string.h>

#include "devs/flat_coordinator.h"

static void combine(void *into, const void *from)
{
    cw_results *total = into;
    const cw_results *part = from;
    for (int kind = 0; kind < CW_ODDITY_KINDS; kind++)
        cw_add_occurrences(&total->oddities[kind], part->oddities[kind]);
    total->digest += part->digest;
    total->transitions_internal += part->transitions_internal;
    total->transitions_external += part->transitions_external;
    total->cell_changes += part->cell_changes;
    total->last_ns = part->last_ns > total->last_ns ? part->last_ns : total->last_ns;
}

static cw_results results_of(const cw_node *node, bool digest)
{
    const uint64_t state = digest && node->type->digest_state ? node->type->digest_state(node->part) : 0;
    cw_results results = {.digest = digest ? node->tally.digest + state : 0,
                          .transitions_internal = node->tally.internal,
                          .transitions_external = node->tally.external,
                          .cell_changes = node->tally.changes,
                          .last_ns = node->tally.last_ns};
    memcpy(results.oddities, node->oddities, sizeof results.oddities);
    return results;
}

static void add_node(void *total, void *member)
{
    const cw_node *node = member;
    const cw_results part = results_of(node, node->simulation->options.digest);
    combine(total, &part);
}

cw_results cw_simulation_results(cw_simulation *simulation)
{
    cw_results total = {.last_ns = cw_kernel_worked_ns(simulation->kernel)};
    cw_kernel_visit_members(simulation->kernel, add_node, &total);
    cw_world_fold(simulation->world, &total, &(cw_results){0}, sizeof total, combine);
    for (uint32_t i = 0; i < simulation->ensemble_count; i++)
        total.digest += simulation->ensembles[i].facts.state_digest;
    return total;
}
