/* The public calls on a project, and the order of the steps that load one. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/data/events.h"
#include "celldevs/format/data/partition.h"
#include "celldevs/format/ma/keys.h"
#include "celldevs/format/ma/overrides.h"
#include "celldevs/format/ma/parser.h"
#include "celldevs/format/model/components.h"
#include "celldevs/format/model/constants.h"
#include "celldevs/format/model/initial_state.h"
#include "celldevs/format/project.h"

static bool read_document(cw_project *project, const char *name, cw_error *error)
{
    const char *path = cw_sources_find(&project->sources, name, NULL, error);
    bool ok = path && cw_document_read(&project->document, path, project->options.no_preprocessing, error);
    for (const char *const *setting = project->options.overrides; ok && setting && *setting; setting++)
        ok = cw_document_override(&project->document, *setting, error);
    return ok;
}

/* Any value can reach any space through links, so all have the width of the longest. */
static bool set_up_spaces(cw_project *project, cw_error *error)
{
    if (project->longest_tuple > CW_MAX_TUPLE)
        return cw_error_set(error, "a tuple may have at most %d elements", CW_MAX_TUPLE);
    for (size_t i = 0; i < project->spaces.count; i++) {
        cw_loaded_space *loaded = cw_loaded_space_at(project, i);
        loaded->setup.width = 1 + project->longest_tuple;
        if (loaded->program)
            cw_program_set_width(loaded->program, loaded->setup.width);
        cw_space_set_up(loaded->space, &loaded->setup);
    }
    return cw_model_check(project->model, error);
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return cw_hash_bytes(hash, text, strlen(text));
}

static uint64_t hash_document(uint64_t hash, const cw_project *project)
{
    for (size_t i = 0; i < project->document.keys.count; i++) {
        const cw_key *key = cw_key_at(&project->document.keys, i);
        if (key->is_cosmetic)
            continue;
        const cw_words words = cw_key_words(key->names_files ? NULL : key);
        hash = hash_text(hash_text(hash, key->section->name.text), key->name.text);
        for (size_t k = 0; k < words.count; k++)
            hash = hash_text(hash, words.items[k].text);
    }
    for (size_t i = 0; i < project->spaces.count; i++) {
        const cw_space_type *type = cw_space_type_of(cw_loaded_space_at(project, i)->space);
        hash = cw_hash_bytes(hash, type->size, type->dimensions * sizeof *type->size);
        for (size_t k = 0; k < cw_names_length(type->layers); k++)
            hash = hash_text(hash, type->layers[k]);
    }
    return hash;
}

static uint64_t hash_options(uint64_t hash, const cw_load_options *options)
{
    const double numbers[] = {options->dialect, options->check_rule_conflicts, options->tolerance,
                              options->quantum, options->quantum_ratio,        options->quantum_strategy};
    return cw_hash_bytes(hash, numbers, sizeof numbers);
}

static bool load(cw_project *project, const char *path, cw_error *error)
{
    const cw_load_options *options = &project->options;
    if (!(project->model = cw_model_create(error)) || !read_document(project, path, error) ||
        !cw_load_constants(project, error) || !cw_load_components(project, error) ||
        !cw_review_constants(project, error) || !cw_review_keys(&project->document, error) ||
        (options->events && !cw_load_events(project, options->events, error)) ||
        (options->partition && !cw_load_partition(project, options->partition, error)))
        return false;
    project->fingerprint = hash_options(hash_document(project->fingerprint, project), options);
    return set_up_spaces(project, error);
}

cw_project *cw_project_load(cw_world *world, const char *path, const cw_load_options *options, cw_error *error)
{
    cw_project *project = calloc(1, sizeof *project);
    if (!cw_world_agree(world, project || cw_error_set(error, "out of memory"), error) || !project) {
        free(project);
        return NULL;
    }
    if (options)
        project->options = *options;
    if (project->options.exact || project->options.tolerance == 0)
        project->options.tolerance = project->options.exact ? 0 : CW_DEFAULT_TOLERANCE;
    cw_sources_start(&project->sources, world, &project->options);
    project->document.sources = &project->sources;
    if (cw_sources_agree(&project->sources, load(project, path, error), error))
        return project;
    cw_project_destroy(project);
    return NULL;
}

void cw_project_destroy(cw_project *project)
{
    if (!project)
        return;
    cw_model_destroy(project->model);
    for (size_t i = 0; i < project->spaces.count; i++) {
        cw_loaded_space *loaded = cw_loaded_space_at(project, i);
        cw_cell_store_release(&loaded->initial.val_cells);
        if (loaded->program)
            cw_program_destroy(loaded->program);
        if (loaded->landscape)
            cw_landscape_close(loaded->landscape);
    }
    cw_document_release(&project->document);
    cw_sources_release(&project->sources);
    free(project);
}

cw_model *cw_project_model(cw_project *project)
{
    return project->model;
}

cw_space *cw_project_space(cw_project *project, size_t index)
{
    return index < project->spaces.count ? cw_loaded_space_at(project, index)->space : NULL;
}

cw_space *cw_project_find_space(cw_project *project, const char *name, cw_error *error)
{
    cw_space *space;
    for (size_t i = 0; (space = cw_project_space(project, i)); i++)
        if (!name || !strcasecmp(cw_space_name(space), name))
            return space;
    cw_error_set(error, "the model has no cell space%s%s", name ? " named " : "", name ? name : "");
    for (size_t i = 0; (space = cw_project_space(project, i)); i++)
        cw_error_set(error, "%s%s%s", error->message, i ? ", " : "; it has ", cw_space_name(space));
    return NULL;
}

cw_landscape *cw_project_landscape(cw_project *project, size_t index)
{
    return index < project->spaces.count ? cw_loaded_space_at(project, index)->landscape : NULL;
}

const char *cw_project_input(const cw_project *project, size_t index)
{
    return cw_sources_path(&project->sources, index);
}

bool cw_project_check_data(cw_project *project, cw_error *error)
{
    for (size_t i = 0; i < project->spaces.count; i++) {
        cw_loaded_space *loaded = cw_loaded_space_at(project, i);
        if (!cw_read_initial_files(loaded, NULL, error) ||
            (loaded->landscape && !cw_landscape_check(loaded->landscape, error)))
            return false;
    }
    return true;
}

uint64_t cw_project_fingerprint(const cw_project *project)
{
    uint64_t hash = project->fingerprint ^ project->sources.lines_hash;
    for (size_t i = 0; i < project->spaces.count; i++)
        hash = cw_hash_pair(hash, cw_loaded_space_at(project, i)->initial.file_hash);
    return hash;
}

bool cw_project_depends_on_seed(const cw_project *project)
{
    return project->sources.seed_was_used;
}

double cw_project_compile_seconds(const cw_project *project)
{
    const cw_program *const *programs = project->programs.items;
    double seconds = 0;
    for (size_t i = 0; i < project->programs.count; i++)
        seconds += cw_program_facts_of(programs[i]).compile_seconds;
    return seconds;
}

bool cw_project_compile(cw_project *project, bool only_cached, cw_error *error)
{
    return !project->programs.count || cw_programs_compile(project->sources.world, project->programs.items,
                                                           project->programs.count, only_cached, error);
}
