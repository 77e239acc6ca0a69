#include "celldevs/format/model/links.h"

#include <string.h>
#include <strings.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/format/model/atomic.h"

enum { MOST_PORTS = 1 << 14 };

bool cw_read_link_end(cw_cursor *cursor, const cw_loaded_space *space, cw_link_end *end, cw_error *error)
{
    cw_cursor_more(cursor);
    *end = (cw_link_end){.start = *cursor};
    if (!cw_read_name(cursor, "@", end->port, error))
        return false;
    if (!cw_cursor_take(cursor, '@'))
        return true;
    if (!cw_read_name(cursor, "(", end->model, error))
        return false;
    end->is_cell = cw_cursor_more(cursor) && *cursor->at == '(';
    if (!end->is_cell)
        return true;
    if (!space)
        return cw_cursor_refuse(&end->start, error,
                                "a cell can be linked only in the section of its space\nGive [%s] a port of its own "
                                "with in or out, and link that to the cell there.",
                                end->model);
    if (!cw_read_position(cursor, space->type.dimensions, end->position, error))
        return false;
    cursor->at += cw_cursor_span(cursor, "");
    return true;
}

bool cw_open_cell_port(cw_loaded_space *space, const cw_link_end *end, bool is_input, cw_port *port, cw_error *error)
{
    cw_arena *arena = &space->project->sources.arena;
    cw_list *names = is_input ? &space->cell_inputs : &space->cell_outputs;
    if (names->count == MOST_PORTS)
        return cw_cursor_refuse(&end->start, error, "cell ports may have at most %d names", MOST_PORTS);
    const char *name = cw_arena_text(arena, end->port, strlen(end->port), error);
    *port = (is_input ? cw_cell_input_port : cw_cell_output_port)(space->space, end->position, end->port);
    return name && cw_names_add(arena, names, name, error);
}

static bool resolve_cell(cw_loaded_space *space, const cw_link_end *end, bool is_source, cw_port *port, cw_error *error)
{
    const char *name = space->section->name.text;
    if (strcmp(end->model, name) != 0)
        return cw_cursor_refuse(&end->start, error, "a link in [%s] can name only cells of %s, not of '%s'", name, name,
                                end->model);
    if (!cw_is_inside(&space->type, end->position))
        return cw_cursor_refuse(&end->start, error, "this cell is outside %s; coordinates count from 0", name);
    return cw_open_cell_port(space, end, !is_source, port, error);
}

static const cw_loaded_component *find_model(const cw_loaded_component *owner, const cw_link_end *end, cw_error *error)
{
    const cw_document *document = owner->section->document;
    const cw_section *section = end->model[0] ? cw_section_find(document, end->model) : owner->section;
    const cw_loaded_component *model = section ? section->component : NULL;
    if (model && (model == owner || model->parent == owner))
        return model;
    cw_cursor_refuse(&end->start, error, "'%s' is not one of the components of [%s]%s", end->model,
                     owner->section->name.text,
                     section ? "" : cw_did_you_mean(end->model, document->section_names.items).text);
    return NULL;
}

/* CD++ takes a port's direction from the link, however it was declared. */
static bool may_reverse(const cw_project *project, const cw_loaded_component *model, const char *name, bool is_input)
{
    return model->atomic ? cw_names_spelling(is_input ? model->atomic->inputs : model->atomic->outputs, name) != NULL
                         : cw_tolerates_slips(project);
}

static bool reverse(cw_project *project, const cw_link_end *end, cw_loaded_component *model, const char *name,
                    bool is_input, cw_error *error)
{
    cw_cursor_warn(&end->start, &project->sources.warnings,
                   "'%s' is an %s of %s, but is used as an %s, as in CD++\nThe source of a link comes first.", name,
                   is_input ? "output" : "input", model->section->name.text, is_input ? "input" : "output");
    const char *const **declared = is_input ? &model->inputs : &model->outputs;
    cw_list names = {0};
    for (const char *const *each = *declared; each && *each; each++)
        if (!cw_list_add(&project->sources.arena, &names, each, sizeof *each, error))
            return false;
    const bool ok = cw_list_add(&project->sources.arena, &names, &name, sizeof name, error);
    *declared = names.items;
    return ok;
}

static bool resolve(cw_project *project, const cw_loaded_component *owner, const cw_link_end *end, bool is_source,
                    cw_port *port, cw_error *error)
{
    if (end->is_cell)
        return resolve_cell(owner->space, end, is_source, port, error);
    const cw_loaded_component *model = find_model(owner, end, error);
    if (!model)
        return false;
    const bool is_input = is_source == (model == owner);
    const char *const *names = is_input ? model->inputs : model->outputs;
    const char *name = cw_names_spelling(names, end->port);
    const char *opposite = name ? NULL : cw_names_spelling(is_input ? model->outputs : model->inputs, end->port);
    if (opposite && may_reverse(project, model, opposite, is_input)) {
        if (!reverse(project, end, model->section->component, opposite, is_input, error))
            return false;
        name = opposite;
    }
    if (name) {
        *port = (is_input ? cw_input : cw_output)(project->model, model->id, name);
        return true;
    }
    if (opposite)
        return cw_cursor_refuse(&end->start, error,
                                "'%s' is an %s of %s, so a link cannot %s there; the source comes first", end->port,
                                is_input ? "output" : "input", model->section->name.text, is_source ? "start" : "end");
    return cw_cursor_refuse(&end->start, error, "%s has no %s port '%s'%s", model->section->name.text,
                            is_input ? "input" : "output", end->port, cw_did_you_mean(end->port, names).text);
}

static const cw_input_bounds *bounds_at(const cw_loaded_component *owner, const cw_link_end *end)
{
    const cw_section *section = end->model[0] ? cw_section_find(owner->section->document, end->model) : owner->section;
    const cw_input_bounds *bounds = section->bounds.items;
    for (size_t i = 0; section != owner->section && i < section->bounds.count; i++)
        if (!strcasecmp(bounds[i].name, end->port))
            return &bounds[i];
    return NULL;
}

static bool load_link(cw_project *project, const cw_loaded_component *owner, cw_cursor *cursor, cw_error *error)
{
    cw_link_end end;
    cw_port from = 0, to = 0;
    if (!cw_read_link_end(cursor, owner->space, &end, error) || !resolve(project, owner, &end, true, &from, error))
        return false;
    if (!cw_cursor_more(cursor))
        return cw_cursor_refuse(&end.start, error, "this link has a source but no destination");
    if (!cw_read_link_end(cursor, owner->space, &end, error) || !resolve(project, owner, &end, false, &to, error))
        return false;
    cw_link(project->model, from, to);
    const cw_loaded_link link = {from, to, bounds_at(owner, &end)};
    if (!cw_list_add(&project->sources.arena, &project->links, &link, sizeof link, error))
        return false;
    return cw_model_check(project->model, error) || cw_cursor_refuse(&end.start, error, "%s", error->message);
}

static bool declare_ports(cw_project *project, cw_loaded_component *owner, cw_error *error)
{
    cw_list inputs = {0}, outputs = {0};
    const char *const *broadcasts = owner->space ? owner->space->type.broadcasts : NULL;
    for (; broadcasts && *broadcasts; broadcasts++)
        if (!cw_names_add(&project->sources.arena, &inputs, *broadcasts, error))
            return false;
    if (!cw_ask_names(owner->section, "in", MOST_PORTS, &inputs, error) ||
        !cw_ask_names(owner->section, "out", MOST_PORTS, &outputs, error))
        return false;
    owner->inputs = inputs.items;
    owner->outputs = outputs.items;
    for (size_t i = 0; i < inputs.count; i++)
        cw_input(project->model, owner->id, owner->inputs[i]);
    for (size_t i = 0; i < outputs.count; i++)
        cw_output(project->model, owner->id, owner->outputs[i]);
    return cw_project_check_model(project, &owner->section->name.where, error);
}

bool cw_load_links(cw_project *project, cw_loaded_component *owner, cw_error *error)
{
    cw_cursor cursor;
    if (!declare_ports(project, owner, error) || !cw_ask_text(owner->section, "link", &cursor, error))
        return false;
    while (cw_cursor_more(&cursor))
        if (!load_link(project, owner, &cursor, error))
            return false;
    return true;
}
