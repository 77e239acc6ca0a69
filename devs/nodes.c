#include "devs/nodes.h"

#include <stdlib.h>

#include "devs/flat_coordinator.h"
#include "devs/node_coordinator.h"

static uint32_t first_lp(const void *simulation, cw_object_id id)
{
    const cw_ensemble *ensemble = cw_ensemble_of_node(simulation, id);
    return ensemble->type->lp_of(ensemble->self, id - ensemble->first_node);
}

static void *create(void *simulation, cw_object_id id, uint64_t *bytes)
{
    const cw_ensemble *ensemble = cw_ensemble_of_node(simulation, id);
    cw_node *node = malloc(sizeof *node);
    void *part = node ? ensemble->type->create_part(ensemble->self, id - ensemble->first_node, bytes) : NULL;
    if (!part) {
        free(node);
        return NULL;
    }
    *node = (cw_node){.simulation = simulation, .type = ensemble->type, .part = part, .number = id};
    return node;
}

static void destroy(void *member)
{
    cw_node *node = member;
    if (node->type->destroy_part)
        node->type->destroy_part(node->part);
    free(node);
}

static void visit_constants(void *member, cw_state_visitor *visitor)
{
    const cw_node *node = member;
    if (node->type->visit_constants)
        node->type->visit_constants(node->part, visitor);
}

static void prefetch_timer(const void *member, const void *timer)
{
    const cw_node *node = member;
    node->type->prefetch_timer(node->part, timer);
}

static const cw_overlap *overlap(const void *simulation, cw_object_id id)
{
    const cw_ensemble *ensemble = cw_ensemble_of_node(simulation, id);
    return ensemble->type->overlap(ensemble->self);
}

static bool is_prompt(const void *simulation, cw_object_id id, uint32_t step)
{
    const cw_ensemble *ensemble = cw_ensemble_of_node(simulation, id);
    return id != CW_ROOT_NODE && (step % 2 || !ensemble->type->lookahead(ensemble->self, id - ensemble->first_node));
}

static bool list_neighbors(const void *member, cw_buffer *ids)
{
    const cw_node *node = member;
    return !node->type->list_neighbors || node->type->list_neighbors(node->part, ids);
}

static bool may_move(const void *member)
{
    return ((const cw_node *)member)->number != CW_ROOT_NODE;
}

void cw_offer_nodes(cw_simulation *simulation)
{
    *cw_kernel_population(simulation->kernel) = (cw_population){.type = &cw_node_type,
                                                                .count = simulation->node_count,
                                                                .user = simulation,
                                                                .first_lp = first_lp,
                                                                .create = create,
                                                                .destroy = destroy,
                                                                .visit_constants = visit_constants,
                                                                .prefetch_timer = prefetch_timer,
                                                                .overlap = overlap};
}

static bool create_all(const cw_simulation *simulation, const cw_ensemble *ensemble, cw_error *error)
{
    bool ok = true;
    for (uint32_t part = 0; ok && part < ensemble->parts; part++)
        ok = !cw_kernel_hosts(simulation->kernel, ensemble->type->lp_of(ensemble->self, part)) ||
             cw_need_node(simulation, ensemble->first_node + part);
    return cw_world_agree(simulation->world, ok || cw_error_set(error, "out of memory"), error);
}

static cw_ensemble_facts sum_facts(const cw_simulation *simulation)
{
    cw_ensemble_facts all = {.lookahead = CW_NEVER};
    for (const cw_ensemble *each = simulation->ensembles; each < simulation->ensembles + simulation->ensemble_count;
         each++) {
        const cw_ensemble_facts *own = &each->facts;
        all.lookahead = own->lookahead && own->lookahead < all.lookahead ? own->lookahead : all.lookahead;
        all.bound += own->bound;
        all.unbound += own->unbound;
        all.collects |= own->collects;
        all.lacks_parts |= own->lacks_parts;
        all.replaces_timers |= own->replaces_timers;
        all.placed |= own->placed;
        all.first_transitions += own->first_transitions;
        all.first_digest += own->first_digest;
    }
    return all;
}

/* The events of nodes without a lookahead must be kept track of one by one, which pays only if they are the few. */
static void promise(const cw_simulation *simulation, const cw_ensemble_facts *all)
{
    cw_population *population = cw_kernel_population(simulation->kernel);
    if (!all->bound || all->bound < all->unbound || cw_sync_traits_of(simulation->kernel->options.sync)->single)
        return;
    cw_kernel_promise_lookahead(simulation->kernel, all->lookahead);
    if (all->unbound || all->collects)
        population->is_prompt = is_prompt;
    else if (!all->lacks_parts)
        population->list_neighbors = list_neighbors;
}

/* Under null messages, one simulator without a lookahead could answer any event at once. */
static bool check_lookahead(const cw_simulation *simulation, const cw_ensemble_facts *all, cw_error *error)
{
    if (!cw_sync_traits_of(simulation->kernel->options.sync)->needs_lookahead || !all->unbound)
        return true;
    const cw_ensemble *ensemble = simulation->ensembles;
    while (!ensemble->facts.unbound)
        ensemble++;
    uint32_t part = 0;
    while (part + 1 < ensemble->parts && ensemble->type->lookahead(ensemble->self, part))
        part++;
    const cw_node_place place = cw_simulation_node(simulation, ensemble->first_node + part);
    char name[CW_NAME_TEXT];
    cw_simulation_name(simulation, place.space_id ? place.space_id : place.first_id, name);
    return cw_error_set(
        error,
        "null messages need a lookahead, or no LP could promise another anything beyond its own time, and %s %s has "
        "none. "
        "%s. Use --sync conservative or optimistic instead",
        place.space_id ? "the cell space" : "the node of", name,
        place.space_id
            ? "A space has one only with transport delays that are constant and above 0, and no `send` to a link"
            : "An atomic model has one only if its type gives a `lookahead` function");
}

bool cw_load_nodes(cw_simulation *simulation, cw_error *error)
{
    for (cw_ensemble *each = simulation->ensembles; each < simulation->ensembles + simulation->ensemble_count; each++) {
        if (!(each->type->load ? each->type->load(each->self, error) : create_all(simulation, each, error)))
            return false;
        if (each->type->site_of)
            cw_kernel_population(simulation->kernel)->site_of = cw_node_site_of;
        if (each->type->facts)
            each->facts = each->type->facts(each->self);
    }
    const cw_ensemble_facts all = sum_facts(simulation);
    if (!check_lookahead(simulation, &all, error))
        return false;
    promise(simulation, &all);
    const cw_simulation_options *options = &simulation->options;
    if (options->kernel.balance == CW_BALANCE_ON || (!all.placed && options->partition == CW_PARTITION_AUTO))
        cw_kernel_population(simulation->kernel)->may_move = may_move;
    if (all.replaces_timers)
        cw_kernel_population(simulation->kernel)->is_obsolete = cw_node_bag_is_obsolete;
    simulation->spared = (cw_spared){all.first_transitions, all.first_digest};
    if (!simulation->resumed_format)
        cw_kernel_charge(simulation->kernel, 2 * all.first_transitions);
    return true;
}
