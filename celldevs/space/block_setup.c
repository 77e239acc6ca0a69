#include "celldevs/space/block_setup.h"

#include <stdlib.h>

#include "celldevs/space/halo_pattern.h"
#include "celldevs/space/narrow.h"
#include "celldevs/space/values.h"

static bool mark_active(cw_block *block)
{
    cw_space *space = block->space;
    block->active = space->layout.whole;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        if (block->box.high[d] - block->box.low[d] + 1 != space->tiling.largest[d])
            return cw_block_own_active_set(block);
    return true;
}

static void clear_zones(cw_block *block)
{
    for (uint32_t i = 0; i < block->zone_count; i++)
        free(block->zones[i].cells);
    block->zone_count = 0;
}

static bool paint_zone(cw_block *block, const cw_box *local, int32_t rules)
{
    const cw_layout *layout = &block->space->layout;
    bool listed = rules == block->rules;
    for (uint32_t i = 0; i < block->zone_count; i++) {
        cw_layout_assign(layout, block->zones[i].cells, local, block->zones[i].rules == rules);
        listed |= block->zones[i].rules == rules;
    }
    if (listed)
        return true;
    cw_block_zone *zones = realloc(block->zones, (block->zone_count + 1) * sizeof *zones);
    block->zones = zones ? zones : block->zones;
    uint64_t *cells = zones ? calloc(layout->words, sizeof *cells) : NULL;
    if (cells) {
        block->zones[block->zone_count++] = (cw_block_zone){rules, cells};
        cw_layout_assign(layout, cells, local, true);
    }
    return cells;
}

static bool mark_zones(cw_block *block)
{
    const cw_space *space = block->space;
    const cw_zone *zones = space->zones.data;
    block->rules = space->setup.local_rules;
    for (size_t i = 0; i < CW_COUNT(space->zones, cw_zone); i++) {
        cw_box shared = block->box;
        if (!cw_box_clip(&shared, &zones[i].box, space->type.dimensions))
            continue;
        const cw_box local = cw_box_relative(shared, block->box.low, space->type.dimensions);
        if (!memcmp(&shared, &block->box, sizeof shared)) {
            clear_zones(block);
            block->rules = (int32_t)zones[i].rules;
        } else if (!paint_zone(block, &local, (int32_t)zones[i].rules)) {
            return false;
        }
    }
    return true;
}

static void fill(const cw_block *block, uint32_t plane, size_t first, size_t count, const double *value)
{
    const uint32_t width = block->space->setup.width;
    double *values = cw_block_value(block, plane, first);
    if (width == 1) {
        const double number = *value;
        for (size_t i = 0; i < count; i++)
            values[i] = number;
        return;
    }
    for (size_t i = 0; i < count; i++)
        cw_copy_value(values + i * width, value, width);
}

/* Of the places in the set, or with `inverse`, of all others. */
static void fill_set(const cw_block *block, uint32_t plane, const uint64_t *set, bool inverse, const double *value)
{
    for (size_t word = 0; word < block->space->layout.words; word++) {
        if (block->space->narrow) {
            cw_narrow_fill(block, word, &(uint64_t){inverse ? ~set[word] : set[word]}, 1, *value);
            continue;
        }
        for (uint64_t mask = inverse ? ~set[word] : set[word]; mask;) {
            size_t first = 0;
            const size_t count = cw_take_run(word, &mask, &first);
            fill(block, plane, first, count, value);
        }
    }
}

static bool is_zero(const double *value, uint32_t width)
{
    return !cw_bits_of(value[0]) && !cw_bits_of(value[width > 1]);
}

/* Cells start as the background, and all else, as beyond a bounded border, is undefined. No cell publishes a layer to a
 * halo, so one that nothing fills must be undefined in both. */
static void fill_planes(const cw_block *block)
{
    const cw_space *space = block->space;
    const cw_planes *planes = &space->planes;
    const uint32_t width = space->setup.width;
    double undefined[CW_MAX_TUPLE + 1], quantum[CW_MAX_TUPLE + 1];
    cw_store_number(undefined, width, NAN);
    for (uint32_t i = 0; i < space->variable_count; i++)
        if (!is_zero(space->background + (i + 1) * width, width))
            fill_set(block, planes->variables + i, block->active, false, space->background + (i + 1) * width);
    for (uint32_t plane = planes->ports; plane < planes->layers; plane++) {
        /* The background has the code 0. */
        if (!is_zero(space->background, width) && !space->narrow)
            fill(block, plane, 0, space->layout.plane_size, space->background);
        fill_set(block, plane, block->active, true, undefined);
    }
    for (uint32_t plane = planes->layers; plane < planes->count; plane++)
        fill(block, plane, 0, space->layout.plane_size, undefined);
    if (planes->first_change != CW_NONE)
        fill(block, planes->first_change, 0, space->layout.plane_size, undefined);
    if (planes->quantum != CW_NONE) {
        cw_store_number(quantum, width, 0);
        quantum[0] = space->setup.quantum;
        fill(block, planes->quantum, 0, space->layout.plane_size, quantum);
    }
}

void cw_block_fill_halo(const cw_block *block)
{
    const cw_space *space = block->space;
    const cw_layout *layout = &space->layout;
    cw_box seen = {0};
    for (uint32_t d = 0; d < layout->dimensions; d++) {
        const int64_t before = block->box.low[d], after = space->type.size[d] - 1 - block->box.high[d];
        seen.low[d] = -(space->type.wrapped || space->reach_low[d] < before ? space->reach_low[d] : before);
        seen.high[d] = block->box.high[d] - before +
                       (space->type.wrapped || space->reach_high[d] < after ? space->reach_high[d] : after);
    }
    uint64_t *halo = space->scratch_set;
    memset(halo, 0, layout->words * sizeof *halo);
    cw_layout_assign(layout, halo, &seen, true);
    for (size_t word = 0; word < layout->words; word++)
        halo[word] &= ~block->active[word];
    for (uint32_t plane = space->planes.ports; plane < space->planes.layers; plane++)
        fill_set(block, plane, halo, false, space->background);
}

void cw_block_copy_latest(const cw_block *block)
{
    const cw_space *space = block->space;
    if (space->planes.latest != CW_NONE)
        memcpy(cw_block_value(block, space->planes.latest, 0), cw_block_value(block, space->planes.ports, 0),
               space->port_count * cw_plane_doubles(space) * sizeof(double));
}

static bool is_published(const cw_space *space, cw_name name)
{
    for (uint32_t port = 0; port < space->port_count; port++)
        if (space->sent_names[port] == name)
            return true;
    return false;
}

static bool attach(cw_block *block, cw_cell_port *cell_port)
{
    const cw_space *space = block->space;
    const cw_port_entry *port = cw_port_at(space->model, cell_port->port);
    if (port->direction == CW_INPUT)
        cell_port->slot = block->input_count++;
    if (port->direction == CW_INPUT || !is_published(space, port->name))
        return true;
    int64_t position[CW_MAX_DIMENSIONS];
    cw_space_position(space, port->member, position);
    if (!block->linked)
        block->linked = calloc(space->layout.words, sizeof *block->linked);
    if (block->linked)
        cw_include(block->linked, cw_block_place(block, position));
    return block->linked;
}

static bool attach_ports(cw_block *block, uint32_t number)
{
    const cw_space *space = block->space;
    const cw_block_port *ports = space->ports_by_block.data;
    const size_t count = CW_COUNT(space->ports_by_block, cw_block_port);
    size_t first = 0;
    for (size_t end = count; first < end;) {
        const size_t middle = (first + end) / 2;
        if (ports[middle].block < number)
            first = middle + 1;
        else
            end = middle;
    }
    block->input_count = space->broadcast_count;
    for (size_t i = first; i < count && ports[i].block == number; i++)
        if (!attach(block, (cw_cell_port *)space->cell_ports.data + ports[i].cell_port))
            return false;
    const uint32_t width = space->setup.width;
    if (block->input_count && !(block->inputs = malloc((size_t)block->input_count * width * sizeof *block->inputs)))
        return false;
    for (size_t slot = 0; slot < block->input_count; slot++)
        cw_store_number(block->inputs + slot * width, width, NAN);
    return true;
}

cw_block *cw_block_create(cw_space *space, uint32_t number)
{
    cw_block *block = calloc(1, sizeof *block);
    if (!block || !cw_buffer_append(&space->blocks, &block, sizeof block)) {
        free(block);
        return NULL;
    }
    block->space = space;
    block->index = (uint32_t)CW_COUNT(space->blocks, cw_block *) - 1;
    block->box = cw_tiling_box(&space->tiling, number);
    block->first_id = space->id + 1 + cw_space_number(space, block->box.low);
    block->planes = cw_slabs_take(&space->slabs);
    block->halo = cw_halo_pattern_of(space, number, &block->box);
    if (!block->planes || !block->halo || !mark_active(block) || !mark_zones(block) || !attach_ports(block, number)) {
        cw_block_destroy(block);
        return NULL;
    }
    fill_planes(block);
    if (space->loaded) {
        cw_block_fill_halo(block);
        if (!is_zero(space->background, space->setup.width))
            cw_block_copy_latest(block);
    }
    return block;
}

void cw_block_destroy(cw_block *block)
{
    cw_space *space = block->space;
    cw_block **blocks = space->blocks.data, *last = blocks[CW_COUNT(space->blocks, cw_block *) - 1];
    blocks[last->index = block->index] = last;
    space->blocks.size -= sizeof *blocks;
    if (block->planes)
        cw_slabs_give(&space->slabs, block->planes);
    if (block->staged)
        cw_slabs_give(&space->slabs, block->staged);
    if (block->active != space->layout.whole)
        free(block->active);
    clear_zones(block);
    free(block->zones);
    free(block->linked);
    free(block->inputs);
    free(block->saved);
    free(block);
}
