/* Describing a cell space. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/space/ensemble.h"

#define MOST_CELLS 0x1p53

static bool has_zero_offset(const cw_space_type *type)
{
    for (uint32_t k = 0; k < type->neighbor_count; k++) {
        uint32_t zeros = 0;
        for (uint32_t d = 0; d < type->dimensions; d++)
            zeros += type->neighbors[k * type->dimensions + d] == 0;
        if (zeros == type->dimensions)
            return true;
    }
    return false;
}

static const char *fault_of(const cw_space_type *type)
{
    if (type->dimensions < 1 || type->dimensions > CW_MAX_DIMENSIONS)
        return "must have from 1 to 8 dimensions";
    double cells = 1;
    for (uint32_t d = 0; d < type->dimensions; d++) {
        if (type->size[d] < 1 || type->size[d] > INT32_MAX)
            return "must have sizes from 1 to under 2^31";
        cells *= (double)type->size[d];
    }
    if (cells > MOST_CELLS)
        return "is too large for memory";
    if (!type->neighbors || type->neighbor_count > CW_MAX_NEIGHBORS || !has_zero_offset(type))
        return "must have at most 4096 neighbours, with the zero offset among them";
    if (1 + cw_names_length(type->ports) + cw_names_length(type->layers) > CW_MAX_PLANES ||
        cw_names_length(type->variables) > CW_MAX_PLANES)
        return "must have at most 256 ports and layers, and as many variables";
    if (type->tallies > cw_names_length(type->variables))
        return "must have no more tallies than variables";
    if (type->lookahead < 0 || (type->lookahead && type->delay == CW_INERTIAL))
        return "can have only a positive lookahead, and only with transport delays: an inertial cell may retract an "
               "output at the last moment";
    return type->tolerance >= 0 ? NULL : "must have a tolerance of 0 or more";
}

/* The model keeps the texts. */
static const char *const *copy_names(cw_model *model, const char *const *names)
{
    const uint32_t count = cw_names_length(names);
    const char **copy = calloc(count + 1, sizeof *copy);
    for (uint32_t i = 0; copy && i < count; i++) {
        const cw_name name = cw_model_name(model, names[i]);
        copy[i] = name == CW_NONE ? NULL : cw_name_text(model, name);
    }
    if (!copy)
        cw_model_mistake(model, "out of memory");
    return copy;
}

static cw_name prefixed_name(cw_model *model, const char *prefix, const char *name)
{
    char text[CW_NAME_TEXT];
    snprintf(text, sizeof text, "%s%s", prefix, name);
    return cw_model_name(model, text);
}

static void copy_type(cw_space *space, const cw_space_type *type)
{
    cw_model *model = space->model;
    const size_t neighbor_bytes = (size_t)type->neighbor_count * type->dimensions * sizeof *type->neighbors;
    int32_t *neighbors = malloc(neighbor_bytes);
    space->type = *type;
    space->type.neighbors = neighbors ? memcpy(neighbors, type->neighbors, neighbor_bytes) : NULL;
    space->type.ports = copy_names(model, type->ports);
    space->type.layers = copy_names(model, type->layers);
    space->type.variables = copy_names(model, type->variables);
    space->type.broadcasts = copy_names(model, type->broadcasts);
    space->port_count = 1 + cw_names_length(type->ports);
    space->layer_count = cw_names_length(type->layers);
    space->variable_count = cw_names_length(type->variables);
    space->broadcast_count = cw_names_length(type->broadcasts);
    space->sent_names = calloc(space->port_count, sizeof *space->sent_names);
    space->received_names = calloc(space->port_count, sizeof *space->received_names);
    if (!neighbors || !space->sent_names || !space->received_names) {
        cw_model_mistake(model, "out of memory");
        return;
    }
    for (uint32_t port = 0; port < space->port_count; port++) {
        space->sent_names[port] = prefixed_name(model, port ? "out_" : "out", port ? type->ports[port - 1] : "");
        space->received_names[port] =
            prefixed_name(model, port ? "in_" : "neighborchange", port ? type->ports[port - 1] : "");
    }
}

static void measure(cw_space *space)
{
    space->cell_count = 1;
    for (uint32_t d = space->type.dimensions; d-- > 0;) {
        space->number_stride[d] = (int64_t)space->cell_count;
        space->cell_count *= (uint64_t)space->type.size[d];
        for (uint32_t k = 0; k < space->type.neighbor_count; k++) {
            const int64_t offset = cw_space_offset(space, k, d);
            space->reach_low[d] = -offset > space->reach_low[d] ? -offset : space->reach_low[d];
            space->reach_high[d] = offset > space->reach_high[d] ? offset : space->reach_high[d];
        }
    }
}

static void link_broadcasts(cw_space *space)
{
    for (uint32_t i = 0; i < space->broadcast_count; i++) {
        const char *name = space->type.broadcasts[i];
        const cw_port to_all = cw_member_port(space->model, space->component, CW_ALL_MEMBERS, CW_INPUT, name);
        if (to_all != CW_NONE)
            cw_port_at(space->model, to_all)->index = i;
        cw_link(space->model, cw_input(space->model, space->component, name), to_all);
    }
}

cw_space *cw_add_space(cw_model *model, cw_component parent, const char *name, const cw_space_type *type)
{
    const char *fault = fault_of(type);
    cw_space *space = fault ? NULL : calloc(1, sizeof *space);
    if (!space) {
        cw_model_mistake(model, "the cell space %s %s", name, fault ? fault : "is too large for memory");
        return NULL;
    }
    space->model = model;
    space->setup = (cw_space_setup){.local_rules = CW_NO_RULES, .width = 1};
    copy_type(space, type);
    if (!model->mistaken)
        measure(space);
    space->component = cw_add_ensemble(model, parent, name, &cw_space_ensemble, space, space->cell_count);
    if (space->component == CW_NONE) {
        cw_space_destroy(space);
        return NULL;
    }
    space->name = cw_name_text(model, cw_component_at(model, space->component)->name);
    link_broadcasts(space);
    return space;
}

cw_component cw_space_component(const cw_space *space)
{
    return space ? space->component : CW_NONE;
}

const char *cw_space_name(const cw_space *space)
{
    return space->name;
}

const cw_space_type *cw_space_type_of(const cw_space *space)
{
    return &space->type;
}

uint32_t cw_space_width(const cw_space *space)
{
    return space->setup.width;
}

void cw_space_track_first_change(cw_space *space)
{
    if (space && !space->simulation)
        space->tracks_first_change = true;
}

static void keep(cw_space *space, cw_buffer *list, const void *item, size_t size)
{
    if (!cw_buffer_append(list, item, size))
        cw_model_mistake(space->model, "out of memory");
}

static cw_port cell_port(cw_space *space, const int64_t *position, cw_direction direction, const char *name)
{
    if (!space)
        return CW_NONE;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        if (position[d] < 0 || position[d] >= space->type.size[d])
            return cw_model_mistake(space->model, "the port %s is on a cell outside %s", name, space->name);
    const cw_port port =
        cw_member_port(space->model, space->component, cw_space_number(space, position), direction, name);
    if (port != CW_NONE && cw_port_at(space->model, port)->index == CW_NONE) {
        cw_port_at(space->model, port)->index = (uint32_t)CW_COUNT(space->cell_ports, cw_cell_port);
        keep(space, &space->cell_ports, &(cw_cell_port){port, CW_NO_RULES, 0}, sizeof(cw_cell_port));
    }
    return port;
}

cw_port cw_cell_input_port(cw_space *space, const int64_t *position, const char *name)
{
    return cell_port(space, position, CW_INPUT, name);
}

cw_port cw_cell_output_port(cw_space *space, const int64_t *position, const char *name)
{
    return cell_port(space, position, CW_OUTPUT, name);
}

void cw_space_set_up(cw_space *space, const cw_space_setup *setup)
{
    space->setup = *setup;
}

void cw_space_add_zone(cw_space *space, const cw_box *box, uint32_t rules)
{
    keep(space, &space->zones, &(cw_zone){*box, rules}, sizeof(cw_zone));
}

void cw_space_place(cw_space *space, const cw_box *box, uint32_t lp)
{
    keep(space, &space->placements, &(cw_placement){*box, lp}, sizeof(cw_placement));
}

void cw_space_handle_input(cw_space *space, cw_port port, uint32_t rules)
{
    if (!space->model->mistaken)
        cw_cell_port_of(space, port)->rules = (int32_t)rules;
}

#undef cw_add_space
CW_API cw_space *cw_add_space(cw_model *model, cw_component parent, const char *name, const cw_space_type *type);
cw_space *cw_add_space(cw_model *model, cw_component parent, const char *name, const cw_space_type *type)
{
    cw_space_type widened = {0};
    memcpy(&widened, type, offsetof(cw_space_type, lookahead));
    return cw_add_space_2(model, parent, name, &widened);
}
