#include "celldevs/format/model/reloads.h"

#include <stdio.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"

bool cw_parameter_allow_reload(cw_parameters *parameters, const char *layer, cw_error *error)
{
    cw_loaded_space *space = parameters->component ? parameters->component->space : NULL;
    if (!space)
        return cw_parameter_refuse(parameters, NULL, error, "only a cell space has layers");
    cw_arena *arena = &space->project->sources.arena;
    const char *name = cw_arena_text(arena, layer, strlen(layer), error);
    return name && cw_names_add(arena, &space->reloadable, name, error);
}

static bool find_layer(const cw_loaded_space *space, const cw_word *name, uint32_t *layer, cw_error *error)
{
    return cw_name_index(space->type.layers, name->text, layer) ||
           cw_error_at(error, &name->where, "there is no layer '%s'%s\nAdd 'layer : %s FILE'.", name->text,
                       cw_did_you_mean(name->text, space->type.layers).text, name->text);
}

static bool check_allowed(const cw_loaded_space *space, const cw_word *name, cw_error *error)
{
    const char *const *allowed = space->reloadable.items;
    if (!space->binding || cw_names_spelling(allowed, name->text))
        return true;
    cw_error list = {""};
    for (size_t i = 0; allowed[i]; i++)
        cw_error_set(&list, "%s%s%s", list.message, i ? ", " : "", allowed[i]);
    return cw_error_at(error, &name->where, "this model cannot load '%s' again; choose from %s", name->text,
                       list.message);
}

/* Sources stay as they were read, so the order of the reloads of one time does not matter. */
static bool check_against_earlier(cw_reload *reload, const cw_list *earlier, const cw_word *words, cw_error *error)
{
    bool changes_a_source = reload->layer == reload->source;
    for (size_t i = 0; i < earlier->count; i++) {
        const cw_reload *other = (const cw_reload *)earlier->items + i;
        if (other->layer == reload->layer && other->ns == reload->ns)
            return cw_error_at(error, &words[2].where, "%s is loaded twice at %s", words->text, words[2].text);
        changes_a_source |= other->layer == reload->source || other->source == reload->layer;
        reload->is_repeat |= other->layer == reload->layer;
    }
    return !changes_a_source ||
           cw_error_at(error, &words->where,
                       "a layer that is loaded again cannot also be the source of a reload\n"
                       "To return to its first values, name their file once more, as another layer.");
}

static bool read_reload(cw_loaded_space *space, const cw_word *words, cw_list *reloads, cw_error *error)
{
    cw_reload reload = {0};
    if (!check_allowed(space, words, error) || !find_layer(space, words, &reload.layer, error) ||
        !find_layer(space, words + 1, &reload.source, error))
        return false;
    if (!cw_time_parse(words[2].text, &reload.ns, error))
        return cw_error_at(error, &words[2].where, "%s", error->message);
    if (!reload.ns)
        return cw_error_at(error, &words[2].where, "a reload comes after time zero; 'layer' gives the first values");
    if (space->landscape)
        cw_landscape_limit_like(space->landscape, reload.source, reload.layer);
    return check_against_earlier(&reload, reloads, words, error) &&
           cw_list_add(&space->project->sources.arena, reloads, &reload, sizeof reload, error);
}

/* No link can spell the name, so nothing else reaches the port. */
static bool add_broadcast(cw_loaded_space *space, cw_error *error)
{
    cw_arena *arena = &space->project->sources.arena;
    cw_list names = {0};
    for (const char *const *each = space->type.broadcasts; each && *each; each++)
        if (!cw_list_add(arena, &names, each, sizeof *each, error))
            return false;
    char text[CW_NAME_TEXT];
    snprintf(text, sizeof text, "reload@%s", space->section->name.text);
    const char *name = cw_arena_text(arena, text, strlen(text), error);
    const bool ok = name && cw_names_add(arena, &names, name, error);
    space->type.broadcasts = names.items;
    return ok;
}

bool cw_read_reloads(cw_loaded_space *space, cw_error *error)
{
    if (space->binding && !space->reloadable.count)
        return true;
    const cw_words words = cw_key_words(cw_ask(space->section, "reload"));
    cw_list reloads = {0};
    for (size_t i = 0; i < words.count; i += 3) {
        if (i + 3 > words.count)
            return cw_error_at(error, &words.items[i].where, "write 'reload : LAYER SOURCE TIME'");
        if (!read_reload(space, words.items + i, &reloads, error))
            return false;
    }
    space->setup.reloads = reloads.items;
    space->setup.reload_count = (uint32_t)reloads.count;
    return !reloads.count || add_broadcast(space, error);
}

bool cw_schedule_reloads(const cw_loaded_component *component, cw_error *error)
{
    const cw_loaded_space *space = component->space;
    if (!space->setup.reload_count)
        return true;
    cw_model *model = space->project->model;
    const char *name = space->type.broadcasts[cw_names_length(space->type.broadcasts) - 1];
    cw_port port = cw_input(model, component->id, name);
    for (const cw_loaded_component *above = component->parent; above; above = above->parent) {
        const cw_port outer = cw_input(model, above->id, name);
        cw_link(model, outer, port);
        port = outer;
    }
    for (uint32_t i = 0; i < space->setup.reload_count; i++)
        cw_add_input_event(model, space->setup.reloads[i].ns, port, cw_value_of(&(double){i}, 1));
    return cw_project_check_model(space->project, &space->section->name.where, error);
}
