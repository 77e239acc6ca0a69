#include "cli/sweep/combination.h"

#include <stdlib.h>
#include <strings.h>

#include "cli/warning.h"

enum { REFERENCES_TRIED = 16 };

void notes_add(cw_error *notes, const char *prefix, const char *text)
{
    cw_error_set(notes, "%s%s%s%s", notes->message, *notes->message ? "; " : "", prefix, text);
}

size_t map_cells(const cw_space *space)
{
    return (size_t)(cw_space_type_of(space)->size[0] * cw_space_type_of(space)->size[1]);
}

/* True if it is for the terminal. */
static bool hear(combination_loader *self, const char *text)
{
    const uint64_t hash = cw_hash_bytes(0, text, strlen(text));
    if (!self->listener)
        return cw_buffer_append(&self->said, &hash, sizeof hash) && self->prints;
    if (!self->said.size || !memmem(self->said.data, self->said.size, &hash, sizeof hash))
        notes_add(self->listener, "", text);
    return false;
}

static void hear_warning(void *user, const char *brief, const char *full)
{
    combination_loader *self = user;
    if (hear(self, brief))
        self->source->load.on_warning(self->source->load.user, brief, full);
}

static void hear_note(void *user, const char *text)
{
    combination_loader *self = user;
    if (hear(self, text) && self->shows_notes)
        print_note(NULL, text);
}

/* The texts of the varied keys are the caller's to free. */
static bool list_settings(const combination_loader *self, uint64_t number, char **varied, cw_buffer *settings)
{
    const sweep_plan *plan = &self->request->plan;
    bool ok = true;
    for (char **fixed = self->source->overrides; ok && *fixed; fixed++)
        ok = cw_buffer_append(settings, fixed, sizeof *fixed);
    for (size_t i = 0; ok && i < plan->key_count; i++) {
        char value[VALUE_TEXT];
        ok = asprintf(&varied[i], "%s=%s", plan->keys[i].key, plan_value(plan, number, i, value)) >= 0;
        varied[i] = ok ? varied[i] : NULL;
    }
    return ok && cw_buffer_append(settings, varied, (plan->key_count + 1) * sizeof *varied);
}

static bool find_plane(loaded_combination *loaded, const char *port)
{
    const char *const *ports = cw_space_type_of(loaded->space)->ports;
    if (!port || !strcasecmp(port, "out"))
        return true;
    for (loaded->plane = 1; ports && ports[loaded->plane - 1]; loaded->plane++)
        if (!strcasecmp(ports[loaded->plane - 1], port))
            return true;
    return cw_error_set(&loaded->failure, "the space %s has no port named %s", cw_space_name(loaded->space), port);
}

static bool lies_on_reference(const loaded_combination *loaded, const loaded_combination *reference)
{
    if (!reference->space)
        return false;
    const cw_landscape *own = landscape_of_space(loaded->project, loaded->space);
    const cw_landscape *wanted = landscape_of_space(reference->project, reference->space);
    const cw_map_extent a = own ? cw_landscape_extent(own) : (cw_map_extent){0};
    const cw_map_extent b = wanted ? cw_landscape_extent(wanted) : (cw_map_extent){0};
    return !memcmp(cw_space_type_of(loaded->space)->size, cw_space_type_of(reference->space)->size,
                   2 * sizeof(int64_t)) &&
           a.left == b.left && a.right == b.right && a.top == b.top && a.bottom == b.bottom;
}

/* The report does without the maps that it cannot have. */
static bool choose_space(const combination_loader *self, loaded_combination *loaded)
{
    const sweep_request *request = self->request;
    const bool insists = request->mean || request->probability || request->space || request->port;
    if (request->series && !cw_project_space(loaded->project, 0))
        return cw_error_set(&loaded->failure, "--series sums up cells, but the model has no cell space");
    if (!request->mapped_combinations)
        return true;
    loaded->space = cw_project_find_space(loaded->project, request->space, &loaded->failure);
    if (!loaded->space)
        return !insists;
    if (!lies_on_reference(loaded, &self->reference)) {
        loaded->space = NULL;
        return !insists || cw_error_set(&loaded->failure, "its cells are not on the grid of the first combination, "
                                                          "so one GeoTIFF cannot hold both");
    }
    cw_space_track_first_change(loaded->space);
    return find_plane(loaded, request->port);
}

static void load(combination_loader *self, uint64_t number, loaded_combination *loaded)
{
    cw_project_destroy(loaded->project);
    *loaded = (loaded_combination){.number = number};
    self->listener = loaded == &self->reference ? NULL : &loaded->notes;
    char *varied[MOST_VARIED_KEYS + 1] = {0};
    cw_buffer settings = {0};
    const bool listed =
        list_settings(self, number, varied, &settings) || cw_error_set(&loaded->failure, "out of memory");
    cw_load_options options = self->source->load;
    options.overrides = settings.data;
    options.keeps_rasters = true;
    options.lender = self->reference.project;
    options.user = self;
    options.on_warning = hear_warning;
    options.on_note = hear_note;
    if (cw_world_agree(self->group, listed, &loaded->failure))
        loaded->project = cw_project_load(self->group, self->source->path, &options, &loaded->failure);
    if (loaded->project && !choose_space(self, loaded)) {
        cw_project_destroy(loaded->project);
        loaded->project = NULL;
    }
    for (char **each = varied; *each; each++)
        free(*each);
    cw_buffer_release(&settings);
}

/* A value that the model refuses fails only its own members, but a key that it refuses fails them all. */
bool combinations_begin(combination_loader *self, cw_world *world, cw_error *error)
{
    const sweep_plan *plan = &self->request->plan;
    self->other.number = UINT64_MAX;
    for (uint64_t i = 0; i < REFERENCES_TRIED && (!i || plan_diagonal(plan, i) != plan_diagonal(plan, i - 1)); i++) {
        load(self, plan_diagonal(plan, i), &self->reference);
        if (cw_world_agree(world, self->reference.project, &self->reference.failure))
            return true;
        if (!i)
            *error = self->reference.failure;
    }
    return false;
}

/* They keep statics, and may draw as they are constructed. */
static void load_afresh(combination_loader *self, uint64_t member, loaded_combination *loaded)
{
    cw_project_destroy(loaded->project);
    loaded->project = NULL;
    cw_error failure = {""};
    if (!self->reload_failure.message[0] && !plugins_reload(self->given, self->group, self->offers, &failure))
        self->reload_failure = failure;
    if (self->reload_failure.message[0])
        *loaded = (loaded_combination){.failure = self->reload_failure};
    else
        load(self, plan_combination(&self->request->plan, member), loaded);
}

/* A load that has failed may have drawn something that another seed would not. */
static bool depends_on_seed(const loaded_combination *loaded)
{
    return !loaded->project || cw_project_depends_on_seed(loaded->project);
}

loaded_combination *combinations_get(combination_loader *self, uint64_t member)
{
    self->source->load.seed = plan_seed(&self->request->plan, member);
    if (self->offers->stateful_count || self->reload_failure.message[0]) {
        load_afresh(self, member, &self->other);
        return &self->other;
    }
    const uint64_t number = plan_combination(&self->request->plan, member);
    if (number == self->reference.number && !depends_on_seed(&self->reference))
        return &self->reference;
    if (number != self->other.number || depends_on_seed(&self->other))
        load(self, number, &self->other);
    return &self->other;
}

void combinations_release(combination_loader *self)
{
    cw_project_destroy(self->other.project);
    cw_project_destroy(self->reference.project);
    cw_buffer_release(&self->said);
}
