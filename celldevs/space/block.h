/* A block of cells, which is the content of one node: planes of values, with a halo of its neighbours' cells. */
#ifndef CELLDEVS_SPACE_BLOCK_H
#define CELLDEVS_SPACE_BLOCK_H

#include "celldevs/space/space.h"

/* Cells of a block that appear in a halo. In a wrapped space that may be its own, and more than once. */
typedef struct {
    uint32_t node_offset; /* from this block's node to that one's, modulo 2^32 */
    int32_t low, high;    /* along a row, from its first place */
    ptrdiff_t shift;      /* from a cell's place here to its place there */
} cw_halo_target;

/* Shared by the blocks that have the same size and the same blocks around them. */
typedef struct {
    cw_halo_target *targets;
    uint64_t *targets_by_row; /* for each row of a plane, the set of those that show some of it */
    size_t words;             /* of such a set */
    cw_buffer neighbors;      /* the node offsets of the blocks that it shows or is shown by */
    cw_buffer surroundings;   /* what it was made for */
} cw_halo_pattern;

typedef struct {
    int32_t rules;
    uint64_t *cells;
} cw_block_zone;

struct cw_block {
    cw_space *space;
    double *planes;
    uint64_t *active; /* the layout's own set, if that fits */
    uint64_t first_id;
    int32_t rules; /* of the cells in none of the zones */
    uint32_t zone_count;
    uint64_t *linked; /* cells whose published values also leave by a link; NULL if none do */
    double *inputs;   /* the last value of each broadcast, and then of each linked input */
    uint32_t input_count;
    uint32_t index; /* among the space's blocks in this process */
    const cw_halo_pattern *halo;
    cw_block_zone *zones;
    uint64_t *saved; /* what has been saved in `saved_epoch`, for strategies that save on first change */
    uint64_t saved_epoch;
    double *staged;          /* see staging.h; NULL until it is needed */
    int64_t staged_until_ns; /* it holds outputs that are due then; or 0 */
    bool staged_is_whole;    /* and all else as the block's plane has it */
    cw_box box;
};

/* So that cells can be made inactive. */
bool cw_block_own_active_set(cw_block *block);
/* Whether the block belongs to an LP of this process. */
bool cw_space_hosts_block(const cw_space *space, uint32_t number);
/* NULL unless it exists in this process. */
cw_block *cw_find_block(const cw_space *space, uint32_t number);
/* For loading: creates a block of this rank if need be. NULL when memory runs out, which the space remembers. */
cw_block *cw_need_block(cw_space *space, uint32_t number);
size_t cw_block_place(const cw_block *block, const int64_t *position);

static inline size_t cw_plane_doubles(const cw_space *space)
{
    return space->layout.plane_size * space->setup.width;
}

static inline double *cw_block_value(const cw_block *block, uint32_t plane, size_t place)
{
    return block->planes + (plane * block->space->layout.plane_size + place) * block->space->setup.width;
}

static inline size_t cw_place_of_timer(const cw_block *block, const void *timer)
{
    const uint32_t width = block->space->setup.width;
    const size_t doubles = (size_t)((const double *)timer - cw_block_value(block, block->space->planes.timer, 0));
    return width == 1 ? doubles : doubles / width;
}

static inline uint64_t cw_block_cell_id(const cw_block *block, size_t place)
{
    return block->first_id + (uint64_t)cw_layout_number(&block->space->layout, place);
}

static inline int32_t cw_block_rules(const cw_block *block, size_t place)
{
    for (uint32_t i = 0; i < block->zone_count; i++)
        if (cw_has(block->zones[i].cells, place))
            return block->zones[i].rules;
    return block->rules;
}

#endif
