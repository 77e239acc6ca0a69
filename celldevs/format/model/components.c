#include "celldevs/format/model/components.h"

#include <string.h>
#include <strings.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/format/model/atomic.h"
#include "celldevs/format/model/links.h"
#include "celldevs/format/model/order.h"
#include "celldevs/format/model/space.h"

enum { DEEPEST_NESTING = 256 };

static bool load_coupled(cw_project *project, cw_loaded_component *coupled, cw_error *error);

static cw_loaded_component *new_component(cw_project *project, cw_section *section, const cw_loaded_component *parent,
                                          cw_error *error)
{
    cw_loaded_component *component = cw_arena_take(&project->sources.arena, sizeof *component, error);
    if (!component || !cw_list_add(&project->sources.arena, &project->components, &component, sizeof component, error))
        return NULL;
    *component = (cw_loaded_component){.section = section,
                                       .parent = parent,
                                       .depth = parent ? parent->depth + 1 : 0,
                                       .ordinal = project->components.count};
    return section->component = component;
}

cw_parameters *cw_parameter_parent(const cw_parameters *parameters)
{
    return parameters->component && parameters->component->parent ? parameters->component->parent->section : NULL;
}

size_t cw_parameter_ordinal(const cw_parameters *parameters)
{
    return parameters->component ? parameters->component->ordinal : 0;
}

static bool load_composite(cw_project *project, cw_loaded_component *component, const cw_word *word, cw_error *error)
{
    cw_section *section = component->section;
    const cw_word *type = cw_ask_word(section, "type");
    if (type && !cw_names_spelling(CW_NAMES("cell", "flat"), type->text))
        return cw_error_at(error, &type->where,
                           "unknown type '%s': a cell space has the type cell, and a coupled model has none",
                           type->text);
    if (type)
        return cw_load_space(project, component, error);
    if (cw_key_find(section, "neighbors") && !cw_key_find(section, "components"))
        return cw_require(section, "type", error);
    if (component->depth > DEEPEST_NESTING)
        return cw_error_at(error, &word->where, "models may nest at most %d deep", DEEPEST_NESTING);
    component->id = cw_add_coupled(project->model, component->parent->id, section->name.text);
    return cw_project_check_model(project, &word->where, error) && load_coupled(project, component, error);
}

/* An atomic model needs no section, and is given an empty one. */
static cw_section *section_of(cw_project *project, const cw_word *word, cw_error *error)
{
    const size_t length = strcspn(word->text, "@");
    if (word->text[length]) {
        const cw_word name = {cw_arena_text(&project->sources.arena, word->text, length, error), word->where};
        return name.text ? cw_section_open(&project->document, &name, error) : NULL;
    }
    return cw_section_named(&project->document, word, error);
}

static bool load_child(cw_project *project, const cw_loaded_component *parent, const cw_word *word, cw_error *error)
{
    cw_section *section = section_of(project, word, error);
    if (!section)
        return false;
    const cw_loaded_component *earlier = section->component;
    const char *type = strchr(word->text, '@');
    if (earlier && earlier->parent == parent && earlier->atomic && type &&
        !strcasecmp(type + 1, earlier->atomic->name) && cw_tolerates_slips(project)) {
        cw_warn_at(&project->sources.warnings, &word->where, "%s is listed twice, and is made only once",
                   section->name.text);
        return true;
    }
    if (earlier)
        return cw_error_at(error, &word->where, "there is already a model named '%s'; names are shared by all levels",
                           section->name.text);
    cw_loaded_component *child = new_component(project, section, parent, error);
    return child && (type ? cw_load_atomic : load_composite)(project, child, word, error);
}

static bool load_coupled(cw_project *project, cw_loaded_component *coupled, cw_error *error)
{
    cw_ask(coupled->section, "select"); /* it counts only in the classic order */
    if (!cw_require(coupled->section, "components", error))
        return false;
    const cw_words children = cw_key_words(cw_ask(coupled->section, "components"));
    for (size_t i = 0; i < children.count; i++)
        if (!load_child(project, coupled, &children.items[i], error))
            return false;
    return cw_load_links(project, coupled, error);
}

bool cw_load_components(cw_project *project, cw_error *error)
{
    cw_section *section = cw_section_find(&project->document, "top");
    if (!section)
        return cw_error_at(error, &(cw_location){.file = cw_sources_path(&project->sources, 0)},
                           "there is no [top] section%s",
                           project->document.sections.count ? ", with which every model starts"
                                                            : ", nor any other: the file is empty, or is not a model");
    cw_loaded_component *top = new_component(project, section, NULL, error);
    return top && load_coupled(project, top, error) && cw_load_order(project, error);
}
