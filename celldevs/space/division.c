#include "celldevs/space/division.h"

#include <stdlib.h>

#include "celldevs/space/background.h"
#include "celldevs/space/block_setup.h"
#include "celldevs/space/digest.h"
#include "celldevs/space/halo_pattern.h"
#include "celldevs/space/layout_plan.h"
#include "celldevs/space/narrow.h"
#include "celldevs/space/partition.h"
#include "celldevs/space/pass_setup.h"
#include "celldevs/space/values.h"

/* The digest visits every cell, whether or not its block exists. */
#define MOST_LAZY_CELLS (UINT64_C(1) << 40)
#define PREPARED_BYTES_PER_LP 0x1p23
#define PREPARED_SHARE_OF_LIMIT 0.03
#define HEAP_PER_PREPARED_BYTE 0.25

/* A sweep may read this far beyond the planes. */
enum { MARGIN_PLACES = CW_WORD_BITS };
/* What a block needs besides its planes, roughly. */
enum { BLOCK_OVERHEAD_BYTES = 1024 };

static uint32_t take_planes(cw_planes *planes, uint32_t count)
{
    planes->count += count;
    return count ? planes->count - count : CW_NONE;
}

/* The timers follow the latest values. */
static cw_planes arrange_planes(const cw_space *space)
{
    const bool inertial = space->type.delay == CW_INERTIAL;
    cw_planes planes = {.count = space->variable_count};
    planes.latest = take_planes(&planes, inertial ? space->port_count : 0);
    planes.timer = take_planes(&planes, inertial);
    planes.quantum =
        take_planes(&planes, space->setup.quantum != 0 && space->setup.quantum_strategy != CW_QUANTUM_FIXED);
    planes.first_change = take_planes(&planes, space->tracks_first_change);
    planes.ports = take_planes(&planes, space->port_count);
    planes.layers = planes.count;
    planes.count += space->layer_count;
    return planes;
}

static bool store_background(cw_space *space)
{
    const cw_space_setup *setup = &space->setup;
    const uint32_t width = setup->width;
    space->background = calloc(((size_t)space->variable_count + 1) * width, sizeof *space->background);
    if (space->background && setup->background.numbers)
        cw_store_value(space->background, width, setup->background);
    for (uint32_t i = 0; space->background && setup->background_variables && i < space->variable_count; i++)
        cw_store_number(space->background + (i + 1) * width, width, setup->background_variables[i]);
    return space->background;
}

/* An inertial cell can retract an output at the last moment, and `send` carries one with no delay. */
static int64_t find_lookahead(const cw_space *space)
{
    if (space->type.delay == CW_INERTIAL || !(space->type.transition || space->setup.program))
        return 0;
    const cw_program_facts rules =
        space->setup.program ? cw_program_facts_of(space->setup.program) : (cw_program_facts){.least_delay = INT32_MAX};
    int64_t least = (rules.least_delay < INT32_MAX ? rules.least_delay : INT32_MAX) * CW_MILLISECOND;
    if (space->type.transition && space->type.lookahead < least)
        least = space->type.lookahead;
    const cw_cell_port *ports = space->cell_ports.data;
    for (size_t i = 0; i < CW_COUNT(space->cell_ports, cw_cell_port); i++) {
        const bool is_input = cw_port_at(space->model, ports[i].port)->direction == CW_INPUT;
        if (!is_input && rules.sends)
            return 0;
        if (is_input && ports[i].rules == CW_NO_RULES && space->setup.default_delay < least)
            least = space->setup.default_delay;
    }
    return least;
}

static int compare_block_ports(const void *left, const void *right)
{
    const cw_block_port *a = left, *b = right;
    return a->block != b->block ? (a->block > b->block) - (a->block < b->block)
                                : (a->cell_port > b->cell_port) - (a->cell_port < b->cell_port);
}

static bool sort_ports_by_block(cw_space *space)
{
    const cw_cell_port *ports = space->cell_ports.data;
    const size_t count = CW_COUNT(space->cell_ports, cw_cell_port);
    if (!cw_buffer_resize(&space->ports_by_block, count * sizeof(cw_block_port)))
        return false;
    cw_block_port *sorted = space->ports_by_block.data;
    for (uint32_t i = 0; i < count; i++) {
        int64_t position[CW_MAX_DIMENSIONS];
        cw_space_position(space, cw_port_at(space->model, ports[i].port)->member, position);
        sorted[i] = (cw_block_port){cw_tiling_block_at(&space->tiling, position), i};
    }
    if (count)
        qsort(sorted, count, sizeof *sorted, compare_block_ports);
    return true;
}

static bool can_hold(const cw_space *space, double bytes, cw_error *error)
{
    if (cw_kernel_can_hold(space->simulation->kernel, bytes, error))
        return true;
    const cw_error cause = *error;
    return space->setup.where ? cw_error_at(error, space->setup.where, "%s", cause.message) : false;
}

static double cell_bytes(const cw_space *space)
{
    return (double)space->planes.count * space->setup.width * sizeof(double);
}

static double block_bytes(const cw_space *space)
{
    return cell_bytes(space) * (double)space->layout.plane_size + BLOCK_OVERHEAD_BYTES;
}

static bool can_hold_every_cell(const cw_space *space, cw_error *error)
{
    return can_hold(space, cell_bytes(space) * (double)space->cell_count / cw_world_size(space->simulation->world),
                    error);
}

/* A log of time zero has lines for every cell, and a checkpoint of format 1 has counted every block's own transitions.
 * The standard scheduler asks quiet nodes too. */
static bool may_be_lazy(const cw_space *space)
{
    const cw_simulation *simulation = space->simulation;
    return space->quiet && space->cell_count <= MOST_LAZY_CELLS &&
           (simulation->resumed_format
                ? simulation->resumed_format > 1
                : !simulation->logs_any && simulation->options.kernel.scheduler != CW_SCHEDULER_STANDARD);
}

static bool is_too_large(const cw_space *space, cw_error *error)
{
    return cw_error_set(error, "the cell space %s is too large for memory", space->name);
}

static bool make_room(cw_space *space, cw_error *error)
{
    space->slabs =
        (cw_slabs){.piece_bytes = space->narrow ? cw_narrow_bytes(space)
                                                : space->planes.count * cw_plane_doubles(space) * sizeof(double),
                   .margin_bytes = MARGIN_PLACES * sizeof(double) * space->setup.width};
    space->pass = cw_pass_create(space);
    space->scratch_set = calloc(space->layout.words, sizeof *space->scratch_set);
    return (space->pass && space->scratch_set && sort_ports_by_block(space)) || is_too_large(space, error);
}

/* Collective. */
static bool probe(const cw_space *space)
{
    uint64_t restless = !cw_background_is_quiet(space);
    cw_world_sum(space->simulation->world, &restless, 1);
    return !restless;
}

bool cw_space_divide(void *self, const cw_division *division, uint32_t *parts, cw_error *error)
{
    cw_space *space = self;
    cw_world *world = division->simulation->world;
    space->simulation = division->simulation;
    space->first_node = division->first_node;
    space->id = cw_component_at(space->model, space->component)->id;
    space->planes = arrange_planes(space);
    space->lookahead = find_lookahead(space);
    if (!cw_world_agree(world, store_background(space) || cw_error_set(error, "out of memory"), error))
        return false;
    cw_try_narrow(space);
    /* A function in C may not be ready for a value that no cell has, so it is tried only after loading. */
    space->quiet = !space->setup.has_rasters && (space->type.transition ? !space->layer_count : probe(space));
    /* A broadcast reaches every block. */
    if (((!may_be_lazy(space) || space->setup.starts_full || space->type.initial_value || space->broadcast_count) &&
         !can_hold_every_cell(space, error)) ||
        !cw_world_agree(world,
                        cw_tiling_init(&space->tiling, space, division, error) &&
                            cw_layout_init(&space->layout, space, &space->tiling, error),
                        error))
        return false;
    *parts = space->tiling.total;
    return can_hold(space, block_bytes(space), error) && cw_world_agree(world, make_room(space, error), error);
}

static bool read_initial_values(void *user, const cw_box *box, double *values, cw_error *error)
{
    (void)error;
    const cw_space_type *type = user;
    cw_box at = *box;
    do
        *values++ = type->initial_value(at.low, type->parameters);
    while (cw_box_advance(box, type->dimensions, CW_NONE, at.low));
    return true;
}

static bool set_first_state(cw_space *space, cw_error *error)
{
    if (space->setup.load)
        return space->setup.load(space->setup.user, space, error);
    return !space->type.initial_value ||
           cw_space_load_windows(space, CW_WINDOW_VALUES, 0, read_initial_values, &space->type, error);
}

/* Collective. Where most blocks exist anyway, it is better that all do, since the LPs then know their neighbours. */
static bool chooses_lazy(const cw_space *space)
{
    uint64_t existing = CW_COUNT(space->blocks, cw_block *);
    cw_world_sum(space->simulation->world, &existing, 1);
    return may_be_lazy(space) && 2 * existing < space->tiling.total && (!space->type.transition || probe(space));
}

static bool create_all_blocks(cw_space *space, cw_error *error)
{
    const size_t existing = CW_COUNT(space->blocks, cw_block *);
    double missing = -(double)existing;
    for (uint32_t number = 0; number < space->tiling.total; number++)
        missing += cw_space_hosts_block(space, number);
    if (!can_hold(space, missing * block_bytes(space), error))
        return false;
    for (uint32_t number = 0; number < space->tiling.total && !space->out_of_memory; number++)
        if (cw_space_hosts_block(space, number))
            cw_need_block(space, number);
    return true;
}

/* A fault on a huge page stalls an LP, and through it all others, for as long as thousands of events take. So the
 * memory of an LP's first blocks, and of their nodes and history, is touched before the run, by all LPs at once. */
static void prepare_memory(cw_space *space)
{
    const cw_kernel *kernel = space->simulation->kernel;
    if (kernel->lp_count == 1)
        return;
    const double most =
        fmin(PREPARED_BYTES_PER_LP * kernel->hosted, PREPARED_SHARE_OF_LIMIT * (double)kernel->options.memory_limit);
    const double blocks = (double)space->tiling.total * kernel->hosted / kernel->lp_count;
    const double bytes = fmin(most, blocks * (double)space->slabs.piece_bytes);
    cw_slabs_prepare(&space->slabs, (size_t)bytes / space->slabs.piece_bytes);
    cw_touch_heap((size_t)fmin(bytes, HEAP_PER_PREPARED_BYTE * most));
}

/* A linked cell sends its initial value, so its block must exist. */
static void begin_lazily(cw_space *space)
{
    const cw_block_port *ports = space->ports_by_block.data;
    for (size_t i = 0; i < CW_COUNT(space->ports_by_block, cw_block_port); i++)
        if (cw_space_hosts_block(space, ports[i].block))
            cw_need_block(space, ports[i].block);
    prepare_memory(space);
    if (space->simulation->options.digest)
        cw_digest_background(space);
}

bool cw_space_load(void *self, cw_error *error)
{
    cw_space *space = self;
    cw_world *world = space->simulation->world;
    if (!cw_world_agree(world, set_first_state(space, error), error))
        return false;
    if (!cw_world_agree(world, !space->out_of_memory || is_too_large(space, error), error))
        return false;
    space->lazy = chooses_lazy(space);
    /* Where few blocks exist, activity is sparse, and numbers are quicker. */
    if (!cw_world_agree(world, cw_settle_narrow(space, !space->lazy) || is_too_large(space, error), error))
        return false;
    if (space->lazy)
        begin_lazily(space);
    else if (!create_all_blocks(space, error))
        return false;
    /* A checkpoint replaces the blocks that it holds, and any other was background when it was written. */
    const bool keeps_background = space->lazy || space->simulation->resumed_format;
    cw_block *const *blocks = space->blocks.data;
    for (size_t i = 0; keeps_background && i < CW_COUNT(space->blocks, cw_block *); i++) {
        cw_block_fill_halo(blocks[i]);
        cw_block_copy_latest(blocks[i]);
    }
    space->loaded = true;
    return cw_world_agree(world, !space->out_of_memory || is_too_large(space, error), error);
}

void cw_space_undivide(void *self)
{
    cw_space *space = self;
    cw_pass_destroy(space->pass);
    cw_release_halo_patterns(space);
    cw_slabs_release(&space->slabs);
    cw_layout_release(&space->layout);
    cw_tiling_release(&space->tiling);
    cw_buffer_release(&space->blocks);
    cw_buffer_release(&space->ports_by_block);
    free(space->background);
    free(space->scratch_set);
    space->pass = NULL;
    space->background = NULL;
    space->scratch_set = NULL;
    space->simulation = NULL;
    space->lazy = space->loaded = space->has_inactive_cells = space->out_of_memory = false;
}
