#include "celldevs/space/layout_plan.h"

#include <stdlib.h>

#include "celldevs/space/sites.h"

#define MOST_PLACES 0x1p30

static void order_dimensions(cw_layout *layout, const int64_t *extent)
{
    for (uint32_t d = 0; d < layout->dimensions; d++) {
        uint32_t at = d;
        for (; at && extent[layout->order[at - 1]] > extent[d]; at--)
            layout->order[at] = layout->order[at - 1];
        layout->order[at] = d;
    }
    layout->inner = layout->order[layout->dimensions - 1];
}

static bool set_strides(cw_layout *layout, const cw_space *space, const int64_t *extent)
{
    int64_t places = 1;
    for (uint32_t i = layout->dimensions; i-- > 0;) {
        const uint32_t d = layout->order[i];
        const int64_t halo = space->reach_low[d] + space->reach_high[d];
        /* A gap between rows, even with no halo, keeps any run of cells within one row. */
        const int64_t padded = extent[d] + (halo || d != layout->inner ? halo : 1);
        if ((double)places * (double)padded > MOST_PLACES)
            return false;
        layout->stride[d] = places;
        layout->halo_low[d] = space->reach_low[d];
        layout->origin += space->reach_low[d] * places;
        places *= padded;
        if (d == layout->inner)
            layout->row_size = (uint32_t)padded;
    }
    layout->row_reciprocal = UINT64_MAX / layout->row_size + 1;
    layout->words = ((size_t)places + CW_WORD_BITS - 1) / CW_WORD_BITS;
    layout->plane_size = layout->words * CW_WORD_BITS;
    return true;
}

static void list_row(cw_layout *layout, ptrdiff_t row)
{
    for (uint32_t i = 0; i < layout->near_row_count; i++)
        if (layout->near_rows[i] == row)
            return;
    if (layout->near_row_count < CW_NEAR_ROWS)
        layout->near_rows[layout->near_row_count++] = row;
}

static void set_offsets(cw_layout *layout, const cw_space *space)
{
    for (uint32_t k = 0; k < space->type.neighbor_count; k++) {
        ptrdiff_t offset = 0;
        for (uint32_t d = 0; d < layout->dimensions; d++)
            offset += cw_space_offset(space, k, d) * layout->stride[d];
        layout->offsets[k] = offset;
        list_row(layout, cw_space_offset(space, k, layout->inner) - offset);
        uint32_t seen = 0;
        while (seen < layout->distinct_count && layout->distinct_offsets[seen] != offset)
            seen++;
        if (seen == layout->distinct_count)
            layout->distinct_offsets[layout->distinct_count++] = offset;
        if ((size_t)labs(offset) > layout->furthest_offset)
            layout->furthest_offset = (size_t)labs(offset);
    }
}

static void number_rows(cw_layout *layout, const cw_space *space, size_t rows)
{
    layout->number_step = space->number_stride[layout->inner];
    for (size_t row = 0; row < rows; row++) {
        int64_t local[CW_MAX_DIMENSIONS];
        cw_layout_locate(layout, row * layout->row_size, local);
        for (uint32_t d = 0; d < layout->dimensions; d++)
            layout->row_numbers[row] += local[d] * space->number_stride[d];
    }
}

static void mark_cells(cw_layout *layout, const cw_space *space, const cw_tiling *tiling)
{
    cw_box whole = {0}, core = {0};
    for (uint32_t d = 0; d < layout->dimensions; d++) {
        const bool has_seams = space->type.wrapped || tiling->count[d] > 1;
        whole.high[d] = tiling->largest[d] - 1;
        core.low[d] = has_seams ? space->reach_high[d] : 0;
        core.high[d] = tiling->smallest[d] - 1 - (has_seams ? space->reach_low[d] : 0);
    }
    cw_layout_assign(layout, layout->whole, &whole, true);
    if (cw_box_clip(&core, &whole, layout->dimensions))
        cw_layout_assign(layout, layout->core, &core, true);
    for (size_t word = 0; word < layout->words; word++)
        if (layout->whole[word] & ~layout->core[word])
            layout->edge[layout->edge_count++] = (cw_masked_word){word, layout->whole[word] & ~layout->core[word]};
}

bool cw_layout_init(cw_layout *layout, const cw_space *space, const cw_tiling *tiling, cw_error *error)
{
    *layout = (cw_layout){.dimensions = space->type.dimensions};
    order_dimensions(layout, tiling->largest);
    if (!set_strides(layout, space, tiling->largest))
        return cw_error_set(error,
                            "a block of %s with its halo would have more than 2^30 cells; choose smaller blocks "
                            "or nearer neighbours",
                            space->name);
    const size_t rows = layout->plane_size / layout->row_size + 1;
    layout->offsets = calloc(space->type.neighbor_count, sizeof *layout->offsets);
    layout->distinct_offsets = calloc(space->type.neighbor_count, sizeof *layout->distinct_offsets);
    layout->row_numbers = calloc(rows, sizeof *layout->row_numbers);
    layout->whole = calloc(layout->words, sizeof *layout->whole);
    layout->core = calloc(layout->words, sizeof *layout->core);
    layout->edge = calloc(layout->words, sizeof *layout->edge);
    if (!layout->edge || !layout->offsets || !layout->distinct_offsets || !layout->row_numbers || !layout->whole ||
        !layout->core)
        return cw_error_set(error, "out of memory");
    set_offsets(layout, space);
    number_rows(layout, space, rows);
    mark_cells(layout, space, tiling);
    return cw_find_overlap(layout) || cw_error_set(error, "out of memory");
}
