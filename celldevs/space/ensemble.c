#include "celldevs/space/ensemble.h"

#include "celldevs/format/text/number_text.h"
#include "celldevs/space/block_setup.h"
#include "celldevs/space/delays.h"
#include "celldevs/space/digest.h"
#include "celldevs/space/division.h"
#include "celldevs/space/emission.h"
#include "celldevs/space/narrow.h"
#include "celldevs/space/ports.h"
#include "celldevs/space/sites.h"
#include "celldevs/space/staging.h"
#include "celldevs/space/transition.h"

static void destroy(void *self)
{
    cw_space_destroy(self);
}

static uint32_t lp_of(const void *self, uint32_t part)
{
    return cw_tiling_lp(&((const cw_space *)self)->tiling, part);
}

static uint32_t part_of(const void *self, uint64_t member)
{
    const cw_space *space = self;
    int64_t position[CW_MAX_DIMENSIONS];
    cw_space_position(space, member, position);
    return cw_tiling_block_at(&space->tiling, position);
}

static void *create_part(void *self, uint32_t part, uint64_t *bytes)
{
    cw_space *space = self;
    *bytes = space->slabs.piece_bytes;
    return cw_block_create(space, part);
}

static void destroy_part(void *part)
{
    cw_block_destroy(part);
}

static int64_t lookahead(const void *self, uint32_t part)
{
    (void)part;
    return ((const cw_space *)self)->lookahead;
}

static cw_ensemble_facts facts(const void *self)
{
    const cw_space *space = self;
    cw_ensemble_facts found = {
        .lookahead = space->lookahead, .lacks_parts = space->lazy, .placed = space->placements.size};
    found.replaces_timers = space->type.delay == CW_INERTIAL;
    *(space->lookahead ? &found.bound : &found.unbound) = space->cell_count;
    const cw_cell_port *ports = space->cell_ports.data;
    for (size_t i = 0; i < CW_COUNT(space->cell_ports, cw_cell_port); i++)
        found.collects |= cw_port_at(space->model, ports[i].port)->direction == CW_OUTPUT;
    if (space->lazy) {
        found.first_transitions = space->cell_count;
        found.first_digest = space->first_digest;
        found.state_digest = space->state_digest;
    }
    return found;
}

static bool list_neighbors(const void *part, cw_buffer *nodes)
{
    const cw_block *block = part;
    const uint32_t own = block->space->first_node + cw_tiling_block_at(&block->space->tiling, block->box.low);
    const uint32_t *offsets = block->halo->neighbors.data;
    bool ok = true;
    for (size_t i = 0; ok && i < CW_COUNT(block->halo->neighbors, uint32_t); i++)
        ok = cw_buffer_append(nodes, &(uint32_t){own + offsets[i]}, sizeof own);
    return ok;
}

/* Pending events name places and ports, which mean something else among other neighbours or links. */
static uint64_t hash_description(const cw_space *space)
{
    const cw_space_type *type = &space->type;
    uint64_t hash = cw_hash_bytes(cw_hash_pair(type->wrapped, cw_bits_of(type->tolerance)), type->neighbors,
                                  (size_t)type->neighbor_count * type->dimensions * sizeof *type->neighbors);
    const cw_cell_port *ports = space->cell_ports.data;
    for (size_t i = 0; i < CW_COUNT(space->cell_ports, cw_cell_port); i++) {
        const cw_port_entry *port = cw_port_at(space->model, ports[i].port);
        hash = cw_hash_pair(hash + port->member, space->simulation->name_hashes[port->name] + port->direction);
    }
    return hash;
}

static uint64_t layout_hash(const void *self)
{
    const cw_space *space = self;
    uint64_t hash = cw_hash_bytes(cw_plane_doubles(space), &space->planes, sizeof space->planes);
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        hash = cw_hash_bytes(hash, space->tiling.cuts[d], (space->tiling.count[d] + 1) * sizeof(int64_t));
    /* A space from a file is known by its project's fingerprint. */
    return space->setup.where ? hash : cw_hash_pair(hash, hash_description(space));
}

/* A log asks for millions of these a second, which is too many for printf. */
static size_t name_member(const void *self, uint64_t member, char name[CW_NAME_TEXT])
{
    const cw_space *space = self;
    int64_t position[CW_MAX_DIMENSIONS];
    cw_space_position(space, member, position);
    char *end = stpcpy(name, space->name);
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        *end++ = d ? ',' : '(';
        end = cw_put_unsigned(end, (uint64_t)position[d]);
    }
    *end++ = ')';
    *end = '\0';
    return (size_t)(end - name);
}

static uint64_t row_length(const void *self)
{
    const cw_space_type *type = &((const cw_space *)self)->type;
    return (uint64_t)type->size[type->dimensions - 1];
}

static void start(void *part, cw_node *node)
{
    cw_block *block = part;
    const cw_space *space = block->space;
    cw_pass *pass = cw_pass_open(block, node);
    cw_block_copy_latest(block);
    for (size_t word = 0; (cw_is_logged(node, 'I') || cw_is_logged(node, 'D')) && word < space->layout.words; word++) {
        CW_FOR_EACH_BIT (place, word, block->active[word]) {
            cw_log_simulator(node, CW_STAGE_COLLECT, 'I', cw_block_cell_id(block, place), 0);
            cw_log_simulator(node, CW_STAGE_COLLECT, 'D', cw_block_cell_id(block, place), 0);
        }
    }
    cw_schedule_start(pass);
}

static void collect(void *part, cw_node *node, const cw_mailbag *mail)
{
    cw_collect_linked(cw_pass_open(part, node), mail);
}

static void visit(void *part, cw_state_visitor *visitor)
{
    const cw_block *block = part;
    const cw_space *space = block->space;
    visitor->region(visitor, cw_decoded(block).planes, space->planes.layers * cw_plane_doubles(space) * sizeof(double));
    if (space->narrow)
        cw_encode(block);
    visitor->region(visitor, block->inputs, (size_t)block->input_count * space->setup.width * sizeof(double));
    for (uint32_t i = 0; i < space->setup.reload_count; i++)
        if (!space->setup.reloads[i].is_repeat)
            visitor->region(visitor, cw_block_value(block, space->planes.layers + space->setup.reloads[i].layer, 0),
                            cw_plane_doubles(space) * sizeof(double));
    cw_visit_staged(part, visitor);
}

/* Rasters decide these. */
static void visit_constants(void *part, cw_state_visitor *visitor)
{
    cw_block *block = part;
    const cw_space *space = block->space;
    visitor->region(visitor, space->layer_count ? cw_block_value(block, space->planes.layers, 0) : block->planes,
                    space->layer_count * cw_plane_doubles(space) * sizeof(double));
    /* If memory runs out, the size does not fit, and that ends the run. */
    if (space->has_inactive_cells) {
        const bool owned = cw_block_own_active_set(block);
        visitor->region(visitor, block->active, owned ? space->layout.words * sizeof *block->active : 0);
    }
}

static uint64_t digest_state(const void *part)
{
    const cw_block block = cw_decoded(part);
    return cw_digest_state(&block);
}

static cw_node_place locate(const void *self, uint32_t part)
{
    const cw_space *space = self;
    const cw_box box = cw_tiling_box(&space->tiling, part);
    cw_node_place place = {space->id + 1 + cw_space_number(space, box.low), space->id, {0, 0}, {1, 1}, {1, 1}};
    for (uint32_t d = 0; d < 2 && d < space->type.dimensions; d++) {
        place.first[d] = box.low[d];
        place.end[d] = box.high[d] + 1;
        place.size[d] = space->type.size[d];
    }
    return place;
}

const cw_ensemble_type cw_space_ensemble = {.divide = cw_space_divide,
                                            .lp_of = lp_of,
                                            .part_of = part_of,
                                            .create_part = create_part,
                                            .destroy_part = destroy_part,
                                            .load = cw_space_load,
                                            .facts = facts,
                                            .lookahead = lookahead,
                                            .layout_hash = layout_hash,
                                            .undivide = cw_space_undivide,
                                            .destroy = destroy,
                                            .name_member = name_member,
                                            .row_length = row_length,
                                            .start = start,
                                            .collect = collect,
                                            .transition = cw_block_transition,
                                            .prefetch = cw_block_prefetch,
                                            .prefetch_timer = cw_block_prefetch_timer,
                                            .is_obsolete = cw_nothing_is_due,
                                            .site_of = cw_block_site_of,
                                            .overlap = cw_space_overlap,
                                            .list_neighbors = list_neighbors,
                                            .visit_constants = visit_constants,
                                            .visit = visit,
                                            .digest_state = digest_state,
                                            .locate = locate};
