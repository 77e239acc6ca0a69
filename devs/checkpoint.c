/* Checkpoints of a simulation. Pending events address nodes and places within them, so the cut into nodes is stored
 * too. */
#include <string.h>

#include "devs/creation.h"
#include "devs/flat_coordinator.h"
#include "kernel/layer.h"

/* Stands before the caller's own note. From format 2 on, a count and each ensemble's cw_cut_choice come between. */
typedef struct {
    uint64_t layout_hash;
    uint32_t block[CW_MAX_DIMENSIONS];
    uint32_t partition, cut_for_lps, atomics_per_node, digest;
} cut;

static uint64_t hash_structure(const cw_simulation *simulation)
{
    const cw_model *model = simulation->model;
    uint64_t hash = cw_hash_bytes(0, model->links.data, model->links.size);
    for (cw_component i = 0; i < CW_COUNT(model->components, cw_component_entry); i++)
        hash = cw_hash_pair(hash + cw_component_at(model, i)->id,
                            simulation->name_hashes[cw_component_at(model, i)->name]);
    const cw_input_event *events = model->input_events.data;
    for (size_t i = 0; i < CW_COUNT(model->input_events, cw_input_event); i++)
        hash = cw_hash_pair(hash + events[i].port, (uint64_t)events[i].ns);
    return cw_hash_bytes(hash, model->input_values.data, model->input_values.size);
}

static uint64_t identity_of(const cw_simulation *simulation)
{
    const cw_simulation_options *options = &simulation->options;
    const uint64_t facts[] = {hash_structure(simulation), simulation->first_state_hash,
                              options->identify ? options->identify(options->kernel.user) : 0};
    return cw_hash_bytes(0, facts, sizeof facts);
}

static cut cut_of(const cw_simulation *simulation)
{
    const cw_simulation_options *options = &simulation->options;
    cut made = {0, {0}, options->partition, options->cut_for_lps, options->atomics_per_node, options->digest};
    memcpy(made.block, options->block, sizeof made.block);
    for (const cw_ensemble *each = simulation->ensembles; each < simulation->ensembles + simulation->ensemble_count;
         each++)
        if (each->type->layout_hash)
            made.layout_hash = cw_hash_pair(made.layout_hash, each->type->layout_hash(each->self));
    return made;
}

bool cw_simulation_can_checkpoint(cw_simulation *simulation, const char *folder, cw_error *error)
{
    return cw_model_can_be_stored(simulation->model, error) &&
           cw_kernel_can_checkpoint(simulation->kernel, folder, identity_of(simulation), error);
}

static void keep_last_time(const cw_simulation *simulation)
{
    const int64_t worked_ns = cw_kernel_worked_ns(simulation->kernel);
    cw_node *root = cw_find_node(simulation, CW_ROOT_NODE);
    if (root)
        cw_keep_later(&root->tally.last_ns, &worked_ns);
}

bool cw_simulation_checkpoint(cw_simulation *simulation, const char *folder, const void *note, size_t note_size,
                              cw_error *error)
{
    if (!cw_model_can_be_stored(simulation->model, error))
        return false;
    keep_last_time(simulation);
    const cut made = cut_of(simulation);
    cw_buffer whole = {0};
    bool ok = cw_buffer_append(&whole, &made, sizeof made) &&
              cw_buffer_append(&whole, &simulation->ensemble_count, sizeof simulation->ensemble_count);
    for (uint32_t i = 0; ok && i < simulation->ensemble_count; i++)
        ok = cw_buffer_append(&whole, &simulation->ensembles[i].choice, sizeof(cw_cut_choice));
    ok = (ok && cw_buffer_append(&whole, note, note_size)) || cw_error_set(error, "out of memory");
    ok = cw_world_agree(simulation->world, ok, error) &&
         cw_kernel_checkpoint(simulation->kernel, folder, identity_of(simulation), whole.data, whole.size, error);
    cw_buffer_release(&whole);
    return ok;
}

typedef struct {
    cw_world *world;
    cw_model *model;
    cw_simulation_options options;
    cw_simulation *simulation;
    size_t own_bytes; /* of the note */
} attempt;

static bool fits_layout(const cw_simulation *simulation, const cut *stored, const char *path, cw_error *error)
{
    return cut_of(simulation).layout_hash == stored->layout_hash ||
           cw_error_set(error,
                        "%s is from another model, or a run with another partition file or that kept other "
                        "planes, such as times of first change",
                        path);
}

/* Returns the bytes that it took, or 0 if the note has too few. */
static size_t read_cut(const cw_manifest *manifest, cut *stored, cw_stored_cut *more)
{
    const char *note = manifest->note;
    *more = (cw_stored_cut){.format = manifest->head.format};
    size_t size = sizeof *stored + (more->format > 1 ? sizeof more->choice_count : 0);
    if (manifest->head.note_size < size)
        return 0;
    memcpy(stored, note, sizeof *stored);
    memcpy(&more->choice_count, note + sizeof *stored, size - sizeof *stored);
    more->choices = note + size;
    size += more->choice_count * sizeof(cw_cut_choice);
    return manifest->head.note_size < size ? 0 : size;
}

static bool take(void *user, const cw_checkpoint *checkpoint, cw_error *error)
{
    attempt *self = user;
    cut stored;
    cw_stored_cut more;
    if (!(self->own_bytes = read_cut(&checkpoint->manifest, &stored, &more)))
        return cw_error_set(error, "%s is from another model", checkpoint->path);
    if (self->options.digest && !stored.digest)
        return cw_error_set(error, "%s was written without a digest, so none can be continued", checkpoint->path);
    cw_simulation_options options = self->options;
    options.digest = stored.digest;
    options.partition = (cw_partition)stored.partition;
    options.cut_for_lps = stored.cut_for_lps;
    options.atomics_per_node = stored.atomics_per_node;
    memcpy(options.block, stored.block, sizeof options.block);
    cw_simulation *simulation = cw_simulation_make(self->world, self->model, &options, &more, error);
    if (simulation && fits_layout(simulation, &stored, checkpoint->path, error) &&
        cw_checkpoint_restore(checkpoint, simulation->kernel, identity_of(simulation), error))
        self->simulation = simulation;
    else
        cw_simulation_destroy(simulation);
    return self->simulation;
}

cw_simulation *cw_simulation_resume(cw_world *world, cw_model *model, const cw_simulation_options *options,
                                    const char *folder, cw_resumption *resumption, cw_error *error)
{
    attempt self = {.world = world, .model = model};
    if (options)
        self.options = *options;
    if (!cw_model_can_be_stored(model, error) || !cw_checkpoint_find(world, folder, take, &self, resumption, error)) {
        cw_simulation_destroy(self.simulation);
        return NULL;
    }
    cw_buffer *note = &resumption->note;
    note->size -= self.own_bytes;
    memmove(note->data, (char *)note->data + self.own_bytes, note->size);
    return self.simulation;
}
