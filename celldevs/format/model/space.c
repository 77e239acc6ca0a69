#include "celldevs/format/model/space.h"

#include <string.h>
#include <strings.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/format/model/initial_state.h"
#include "celldevs/format/model/links.h"
#include "celldevs/format/model/looks.h"
#include "celldevs/format/model/neighborhood.h"
#include "celldevs/format/model/rasters.h"
#include "celldevs/format/model/reloads.h"
#include "celldevs/format/model/rule_sets.h"
#include "celldevs/format/model/size.h"

static bool find_binding(cw_loaded_space *space, const cw_word *word, cw_error *error)
{
    const char *name = word->text + 1;
    cw_list names = {0};
    for (const cw_cell_binding *const *each = space->project->options.cells; each && *each; each++) {
        if (!strcasecmp((*each)->name, name)) {
            space->binding = *each;
            return true;
        }
        if (!cw_names_add(&space->project->sources.arena, &names, (*each)->name, error))
            return false;
    }
    return cw_error_at(error, &word->where, "no cell model in C is named '%s'%s\nLoad your own with --plugin.", name,
                       cw_did_you_mean(name, names.items).text);
}

/* Whether the key has the first of the `known` words. CD++ takes any other word for the second. */
static bool chooses_first(cw_section *section, const char *key, const char *const *known)
{
    const cw_word *word = cw_ask_word(section, key);
    if (word && !cw_names_spelling(known, word->text))
        cw_warn_at(&section->document->sources->warnings, &word->where, "the %s '%s' is unknown, and counts as %s%s",
                   key, word->text, known[1], cw_did_you_mean(word->text, known).text);
    return word && !strcmp(word->text, known[0]);
}

static bool read_timing(cw_loaded_space *space, cw_error *error)
{
    cw_section *section = space->section;
    if (!space->binding && (!cw_require(section, "delay", error) || !cw_require(section, "border", error) ||
                            !cw_require(section, "defaultDelayTime", error)))
        return false;
    space->type.delay = chooses_first(section, "delay", CW_NAMES("inertial", "transport")) ? CW_INERTIAL : CW_TRANSPORT;
    space->type.wrapped = chooses_first(section, "border", CW_NAMES("wrapped", "nowrapped", "nonwrapped", "unwrapped"));
    return true;
}

/* Only inputs to cells use this required key, so a space that has none may hold any placeholder there. */
static bool read_default_delay(cw_loaded_space *space, cw_error *error)
{
    int64_t milliseconds = 0;
    cw_error why;
    if (cw_ask_integer(space->section, "defaultDelayTime", 0, INT32_MAX, &milliseconds, &why))
        space->setup.default_delay = milliseconds * CW_MILLISECOND;
    else if (space->cell_inputs.count || space->binding)
        return cw_error_set(error, "%s", why.message);
    else
        cw_warn_at(&space->project->sources.warnings, &cw_ask_word(space->section, "defaultDelayTime")->where,
                   "this is no valid delay, which does no harm while no cell has an input");
    return true;
}

static bool read_names(cw_loaded_space *space, cw_error *error)
{
    cw_section *section = space->section;
    cw_list ports = {0}, variables = {0}, broadcasts = {0};
    if (!cw_ask_names(section, "neighborPorts", CW_MAX_PLANES - 1, &ports, error) ||
        !cw_ask_names(section, "stateVariables", CW_MAX_PLANES, &variables, error) ||
        !cw_ask_names(section, "broadcast", CW_MAX_PLANES, &broadcasts, error))
        return false;
    if (variables.count < cw_key_words(cw_ask(section, "stateVariables")).count)
        return cw_parameter_refuse(section, "stateVariables", error, "a state variable is declared twice");
    for (const char *const *layer = space->type.layers; layer && *layer; layer++)
        if (cw_names_spelling(ports.items, *layer))
            return cw_parameter_refuse(section, "neighborPorts", error, "'%s' is both a port and a layer", *layer);
    space->type.ports = ports.items;
    space->type.variables = variables.items;
    space->type.broadcasts = broadcasts.items;
    return true;
}

static bool configure_binding(cw_loaded_space *space, cw_error *error)
{
    void *parameters = cw_arena_take(&space->project->sources.arena, space->binding->parameters_size, error);
    space->type.parameters = parameters;
    return parameters && space->binding->configure(&space->type, parameters, space->landscape, space->section, error);
}

static bool read_type(cw_loaded_space *space, cw_error *error)
{
    return cw_load_rasters(space, error) && cw_load_size(space, error) && cw_load_neighborhood(space, error) &&
           read_timing(space, error) && read_names(space, error) &&
           (!space->binding || configure_binding(space, error)) && cw_read_reloads(space, error);
}

static bool add_to_model(cw_loaded_space *space, cw_loaded_component *component, cw_error *error)
{
    cw_model *model = space->project->model;
    const cw_word *name = &space->section->name;
    space->space = cw_add_space(model, component->parent->id, name->text, &space->type);
    if (space->space && space->binding && space->binding->connect)
        space->binding->connect(model, space->space, space->type.parameters);
    if (!cw_project_check_model(space->project, &name->where, error))
        return false;
    space->type = *cw_space_type_of(space->space);
    component->id = cw_space_component(space->space);
    return true;
}

static cw_loaded_space *new_space(cw_project *project, cw_section *section, cw_error *error)
{
    const cw_load_options *options = &project->options;
    cw_loaded_space *space = cw_arena_take(&project->sources.arena, sizeof *space, error);
    if (!space || !cw_list_add(&project->sources.arena, &project->spaces, &space, sizeof space, error))
        return NULL;
    space->project = project;
    space->section = section;
    space->type.tolerance = options->tolerance;
    space->setup = (cw_space_setup){.scope = &space->scope,
                                    .where = &section->name.where,
                                    .local_rules = CW_NO_RULES,
                                    .quantum = options->quantum,
                                    .quantum_ratio = options->quantum_ratio,
                                    .quantum_strategy = options->quantum_strategy};
    return space;
}

bool cw_load_space(cw_project *project, cw_loaded_component *component, cw_error *error)
{
    cw_loaded_space *space = component->space = new_space(project, component->section, error);
    const cw_word *local = cw_ask_word(component->section, "localTransition");
    if (!space || (local && local->text[0] == '@' && !find_binding(space, local, error)))
        return false;
    return read_type(space, error) && add_to_model(space, component, error) && cw_schedule_reloads(component, error) &&
           cw_load_links(project, component, error) && read_default_delay(space, error) &&
           cw_load_rule_sets(space, local, error) && cw_load_initial_state(space, error) && cw_load_looks(space, error);
}
