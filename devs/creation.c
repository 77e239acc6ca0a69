#include "devs/creation.h"

#include <stdlib.h>

#include "devs/atomics.h"
#include "devs/flatten.h"
#include "devs/ids.h"
#include "devs/message_log.h"
#include "devs/nodes.h"
#include "devs/root.h"

enum { ROOT_ENSEMBLE, ATOMICS_ENSEMBLE, FIXED_ENSEMBLES };
/* Beyond this, a node for each model would take gigabytes, and the standard coordinator would take minutes. */
enum { MOST_POLLED_MODELS = 20000 };

static uint32_t attend(void *user, const cw_progress *progress)
{
    const cw_kernel_options *given = &((const cw_simulation *)user)->options.kernel;
    return given->attend(given->user, progress);
}

static bool places_all_atomics(const cw_model *model)
{
    for (cw_component i = 0; i < CW_COUNT(model->components, cw_component_entry); i++)
        if (cw_component_at(model, i)->kind == CW_ATOMIC && cw_component_at(model, i)->atomic.lp == CW_NONE)
            return false;
    return model->has_atomics;
}

static bool create_kernel(cw_simulation *simulation, cw_error *error)
{
    cw_simulation_options *options = &simulation->options;
    cw_kernel_options for_kernel = options->kernel;
    for_kernel.user = simulation;
    cw_connect_log(simulation, &for_kernel);
    for_kernel.attend = options->kernel.attend ? attend : NULL;
    simulation->kernel = cw_kernel_create(simulation->world, &for_kernel, error);
    if (!simulation->kernel)
        return false;
    if (!options->cut_for_lps)
        options->cut_for_lps = cw_kernel_lp_count(simulation->kernel);
    /* So that the check can name the very model. */
    if (options->kernel.check_rollback && !options->atomics_per_node)
        options->atomics_per_node = 1;
    /* Small nodes serve rollback and migration. Without either, an output should cross to an LP once, as in PCD++. */
    if (options->kernel.sync == CW_SYNC_CONSERVATIVE && options->kernel.balance != CW_BALANCE_ON &&
        !options->atomics_per_node && !simulation->resumed_format && places_all_atomics(simulation->model))
        options->atomics_per_node = CW_MOST_ATOMICS_PER_NODE;
    if (!options->round_limit)
        options->round_limit = CW_DEFAULT_ROUND_LIMIT;
    return true;
}

static bool list_ensembles(cw_simulation *simulation, cw_error *error)
{
    const cw_model *model = simulation->model;
    const size_t components = CW_COUNT(model->components, cw_component_entry), names = CW_COUNT(model->names, char *);
    simulation->ensembles = calloc(components + FIXED_ENSEMBLES, sizeof *simulation->ensembles);
    simulation->ensemble_of = calloc(components, sizeof *simulation->ensemble_of);
    simulation->name_hashes = calloc(names, sizeof *simulation->name_hashes);
    if (simulation->ensembles && simulation->ensemble_of && simulation->name_hashes)
        simulation->atomics = cw_atomics_create(simulation);
    if (!simulation->atomics)
        return cw_error_set(error, "out of memory");
    for (cw_name name = 0; name < names; name++)
        simulation->name_hashes[name] = cw_hash_bytes(0, cw_name_text(model, name), strlen(cw_name_text(model, name)));
    simulation->ensembles[ROOT_ENSEMBLE] = (cw_ensemble){.type = &cw_root_type, .self = simulation};
    simulation->ensembles[ATOMICS_ENSEMBLE] = (cw_ensemble){.type = &cw_atomics_type, .self = simulation->atomics};
    simulation->ensemble_count = FIXED_ENSEMBLES;
    for (cw_component component = 0; component < components; component++) {
        const cw_component_entry *entry = cw_component_at(model, component);
        simulation->ensemble_of[component] = entry->kind == CW_ATOMIC ? ATOMICS_ENSEMBLE : ROOT_ENSEMBLE;
        if (entry->kind == CW_ENSEMBLE) {
            simulation->ensemble_of[component] = simulation->ensemble_count;
            simulation->ensembles[simulation->ensemble_count++] =
                (cw_ensemble){.type = entry->ensemble.type, .self = entry->ensemble.self};
        }
    }
    return true;
}

/* A scheduler asks nodes, and the standard coordinator is meant to ask every simulator. */
static void cut_for_scheduler(cw_simulation *simulation)
{
    cw_simulation_options *options = &simulation->options;
    if (options->kernel.scheduler != CW_SCHEDULER_STANDARD || options->block[0] ||
        simulation->model_ids > MOST_POLLED_MODELS)
        return;
    for (uint32_t d = 0; d < CW_MAX_DIMENSIONS; d++)
        options->block[d] = options->block[d] ? options->block[d] : 1;
    if (!options->atomics_per_node)
        options->atomics_per_node = 1;
}

static bool divide_ensembles(cw_simulation *simulation, const cw_stored_cut *stored, cw_error *error)
{
    if (!stored)
        cut_for_scheduler(simulation);
    for (uint32_t i = 0; i < simulation->ensemble_count; i++) {
        cw_ensemble *ensemble = &simulation->ensembles[i];
        ensemble->first_node = simulation->node_count;
        if (stored && i < stored->choice_count)
            memcpy(&ensemble->choice, stored->choices + i * sizeof ensemble->choice, sizeof ensemble->choice);
        const cw_division division = {simulation, &ensemble->choice, &simulation->options,
                                      cw_kernel_lp_count(simulation->kernel), ensemble->first_node};
        if (!ensemble->type->divide(ensemble->self, &division, &ensemble->parts, error))
            return false;
        if (ensemble->parts >= CW_NONE - simulation->node_count)
            return cw_error_set(error, "the model has too many nodes; choose larger blocks");
        simulation->node_count += ensemble->parts;
    }
    return true;
}

static bool build(cw_simulation *simulation, const cw_stored_cut *stored, cw_error *error)
{
    cw_world *world = simulation->world;
    if (!create_kernel(simulation, error) ||
        !cw_world_agree(world, cw_assign_ids(simulation, error) && list_ensembles(simulation, error), error) ||
        !divide_ensembles(simulation, stored, error))
        return false;
    cw_offer_nodes(simulation);
    if (!cw_load_nodes(simulation, error) || !cw_world_agree(world, cw_flatten(simulation, error), error))
        return false;
    if (simulation->options.digest)
        simulation->first_state_hash = cw_simulation_results(simulation).digest;
    return true;
}

cw_simulation *cw_simulation_make(cw_world *world, cw_model *model, const cw_simulation_options *options,
                                  const cw_stored_cut *stored, cw_error *error)
{
    cw_simulation *simulation = calloc(1, sizeof *simulation);
    const bool ok = cw_model_check(model, error) && (simulation || cw_error_set(error, "out of memory")) &&
                    (!model->in_use || cw_error_set(error, "the model is in use by another simulation"));
    if (!cw_world_agree(world, ok, error) || !simulation) {
        free(simulation);
        return NULL;
    }
    simulation->world = world;
    simulation->model = model;
    model->in_use = true;
    if (options)
        simulation->options = *options;
    simulation->resumed_format = stored ? stored->format : 0;
    if (build(simulation, stored, error))
        return simulation;
    cw_simulation_destroy(simulation);
    return NULL;
}

cw_simulation *cw_simulation_create(cw_world *world, cw_model *model, const cw_simulation_options *options,
                                    cw_error *error)
{
    return cw_simulation_make(world, model, options, NULL, error);
}

void cw_simulation_destroy(cw_simulation *simulation)
{
    if (!simulation)
        return;
    cw_kernel_destroy(simulation->kernel);
    for (uint32_t i = 0; i < simulation->ensemble_count; i++)
        if (simulation->ensembles[i].type->undivide)
            simulation->ensembles[i].type->undivide(simulation->ensembles[i].self);
    simulation->model->in_use = false;
    cw_outbox_release(&simulation->outbox);
    cw_buffer_release(&simulation->internals);
    cw_buffer_release(&simulation->deliveries);
    free(simulation->routes.list);
    free(simulation->routes.first);
    free(simulation->by_id);
    free(simulation->name_hashes);
    free(simulation->ensembles);
    free(simulation->ensemble_of);
    free(simulation);
}

bool cw_simulation_run(cw_simulation *simulation, int64_t stop_ns, cw_outcome *outcome, cw_error *error)
{
    return cw_kernel_run(simulation->kernel, stop_ns, outcome, error);
}

cw_kernel *cw_simulation_kernel(cw_simulation *simulation)
{
    return simulation->kernel;
}

const cw_simulation_options *cw_simulation_options_of(const cw_simulation *simulation)
{
    return &simulation->options;
}

const void *cw_simulation_state(const cw_simulation *simulation, cw_component atomic)
{
    if (atomic >= CW_COUNT(simulation->model->components, cw_component_entry) ||
        cw_component_at(simulation->model, atomic)->kind != CW_ATOMIC)
        return NULL;
    const cw_atomic *found = cw_atomics_find(simulation->atomics, atomic);
    return found ? found->state->user : NULL;
}
