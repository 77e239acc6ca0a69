/* Where the cells of a block, and of its halo, lie in a plane. All blocks of a space share one layout, so a neighbour
 * is a fixed distance away, and so is the same cell in another block's halo. Local coordinates start at the block's
 * corner. */
#ifndef CELLDEVS_SPACE_LAYOUT_H
#define CELLDEVS_SPACE_LAYOUT_H

#include "celldevs/space/bitmap.h"
#include "celldevs/space/tiling.h"
#include "kernel/layer.h"

enum { CW_NEAR_ROWS = 5 };

typedef struct {
    uint32_t dimensions;
    uint32_t inner;                    /* the dimension of a row: the block's longest */
    uint32_t order[CW_MAX_DIMENSIONS]; /* outermost first */
    ptrdiff_t stride[CW_MAX_DIMENSIONS];
    int64_t halo_low[CW_MAX_DIMENSIONS];
    ptrdiff_t origin;
    uint32_t row_size;
    uint64_t row_reciprocal; /* 2^64 over that, rounded up */
    size_t plane_size, words;

    ptrdiff_t *offsets;          /* to each neighbour */
    ptrdiff_t *distinct_offsets; /* in a small wrapped space, several neighbours can be one cell */
    uint32_t distinct_count;
    size_t furthest_offset;
    ptrdiff_t near_rows[CW_NEAR_ROWS]; /* from an emitting cell to some of the rows that it wakes */
    uint32_t near_row_count;

    cw_overlap overlap;

    int64_t *row_numbers; /* from the number of the block's first cell to that of the row's first place */
    int64_t number_step;  /* along a row */
    uint64_t *whole;      /* the cells of a block of the largest size */
    uint64_t *core;       /* cells that are in no halo, whatever the block */
    cw_masked_word *edge; /* the other cells */
    size_t edge_count;
} cw_layout;

void cw_layout_release(cw_layout *layout);
/* Puts a box of local coordinates into a set, or takes it out. */
void cw_layout_assign(const cw_layout *layout, uint64_t *set, const cw_box *box, bool included);

static inline size_t cw_layout_place(const cw_layout *layout, const int64_t *local)
{
    ptrdiff_t place = layout->origin;
    for (uint32_t d = 0; d < layout->dimensions; d++)
        place += local[d] * layout->stride[d];
    return (size_t)place;
}

static inline void cw_layout_locate(const cw_layout *layout, size_t place, int64_t *local)
{
    uint32_t left = (uint32_t)place;
    for (uint32_t i = 0; i + 1 < layout->dimensions; i++) {
        const uint32_t d = layout->order[i];
        local[d] = left / (uint32_t)layout->stride[d] - layout->halo_low[d];
        left %= (uint32_t)layout->stride[d];
    }
    local[layout->inner] = left - layout->halo_low[layout->inner];
}

static inline size_t cw_layout_row(const cw_layout *layout, size_t place)
{
    return (size_t)((unsigned __int128)place * layout->row_reciprocal >> 64);
}

/* How far the cell's number in the space is from that of the block's first cell. */
static inline int64_t cw_layout_number(const cw_layout *layout, size_t place)
{
    const size_t row = cw_layout_row(layout, place);
    return layout->row_numbers[row] + (int64_t)(place - row * layout->row_size) * layout->number_step;
}

/* Moves row-major to the next position of a box, leaving the `fixed` dimension alone. False after the last. */
static inline bool cw_box_advance(const cw_box *box, uint32_t dimensions, uint32_t fixed, int64_t *position)
{
    for (uint32_t d = dimensions; d-- > 0;) {
        if (d == fixed)
            continue;
        if (++position[d] <= box->high[d])
            return true;
        position[d] = box->low[d];
    }
    return false;
}

/* Shrinks a box to what it shares with another. False if that is nothing. */
static inline bool cw_box_clip(cw_box *box, const cw_box *other, uint32_t dimensions)
{
    bool any = true;
    for (uint32_t d = 0; d < dimensions; d++) {
        box->low[d] = other->low[d] > box->low[d] ? other->low[d] : box->low[d];
        box->high[d] = other->high[d] < box->high[d] ? other->high[d] : box->high[d];
        any &= box->low[d] <= box->high[d];
    }
    return any;
}

static inline cw_box cw_box_relative(cw_box box, const int64_t *origin, uint32_t dimensions)
{
    for (uint32_t d = 0; d < dimensions; d++) {
        box.low[d] -= origin[d];
        box.high[d] -= origin[d];
    }
    return box;
}

#endif
