#include "celldevs/space/halo.h"

#include <stdlib.h>

#include "celldevs/space/values.h"

/* Along a wrapped dimension the blocks repeat, and tile numbers go on past both ends. */
static int64_t tile_at(const cw_space *space, uint32_t d, int64_t coordinate)
{
    const int64_t size = space->type.size[d];
    const int64_t lap = !space->type.wrapped ? 0 : coordinate < 0 ? -1 : coordinate >= size;
    return lap * space->tiling.count[d] + cw_tiling_find(&space->tiling, d, coordinate - lap * size);
}

static uint32_t block_of_tile(const cw_space *space, const int64_t *tile, cw_box *box)
{
    uint32_t block = 0;
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        const int64_t count = space->tiling.count[d], lap = tile[d] < 0 ? -1 : tile[d] >= count;
        const int64_t index = tile[d] - lap * count;
        box->low[d] = space->tiling.cuts[d][index] + lap * space->type.size[d];
        box->high[d] = space->tiling.cuts[d][index + 1] - 1 + lap * space->type.size[d];
        block = block * space->tiling.count[d] + (uint32_t)index;
    }
    return block;
}

/* The least box of the block's cells that holds all that the cells of `reader` have as neighbours. */
static bool cells_read_by(const cw_block *block, const cw_box *reader, cw_box *read)
{
    const cw_space *space = block->space;
    bool any = false;
    for (uint32_t k = 0; k < space->type.neighbor_count; k++) {
        cw_box seen = *reader;
        for (uint32_t d = 0; d < space->type.dimensions; d++) {
            seen.low[d] += cw_space_offset(space, k, d);
            seen.high[d] += cw_space_offset(space, k, d);
        }
        if (!cw_box_clip(&seen, &block->box, space->type.dimensions))
            continue;
        for (uint32_t d = 0; d < space->type.dimensions; d++) {
            read->low[d] = any && read->low[d] < seen.low[d] ? read->low[d] : seen.low[d];
            read->high[d] = any && read->high[d] > seen.high[d] ? read->high[d] : seen.high[d];
        }
        any = true;
    }
    return any;
}

static size_t target_words(const cw_block *block)
{
    return (block->halo_target_count + CW_WORD_BITS - 1) / CW_WORD_BITS;
}

/* `shown` is the box of local coordinates that each target shows. */
static bool index_by_row(cw_block *block, const cw_box *shown)
{
    const cw_layout *layout = &block->space->layout;
    const size_t words = target_words(block);
    block->targets_by_row = calloc(layout->plane_size / layout->row_size * words + 1, sizeof(uint64_t));
    for (uint32_t i = 0; block->targets_by_row && i < block->halo_target_count; i++) {
        cw_box row = shown[i];
        do
            cw_include(block->targets_by_row + cw_layout_place(layout, row.low) / layout->row_size * words, i);
        while (cw_box_advance(&shown[i], layout->dimensions, layout->inner, row.low));
    }
    return block->targets_by_row;
}

static cw_halo_target describe_target(const cw_block *block, uint32_t other, const cw_box *reader, const cw_box *shown)
{
    const cw_layout *layout = &block->space->layout;
    const int64_t margin = layout->halo_low[layout->inner];
    cw_halo_target target = {.node = block->space->first_node + other,
                             .low = (int32_t)(margin + shown->low[layout->inner]),
                             .high = (int32_t)(margin + shown->high[layout->inner])};
    for (uint32_t d = 0; d < layout->dimensions; d++)
        target.shift += (block->box.low[d] - reader->low[d]) * layout->stride[d];
    return target;
}

bool cw_find_halo_targets(cw_block *block, uint32_t number)
{
    const cw_space *space = block->space;
    const uint32_t dimensions = space->type.dimensions;
    cw_box tiles = {0};
    for (uint32_t d = 0; d < dimensions; d++) {
        tiles.low[d] = tile_at(space, d, block->box.low[d] - space->reach_high[d]);
        tiles.high[d] = tile_at(space, d, block->box.high[d] + space->reach_low[d]);
    }
    cw_buffer targets = {0}, boxes = {0};
    cw_box tile = tiles;
    bool ok = true;
    do {
        cw_box reader = {0}, read = {0};
        const uint32_t other = block_of_tile(space, tile.low, &reader);
        const bool is_itself = other == number && !memcmp(&reader, &block->box, sizeof reader);
        if (is_itself || !cells_read_by(block, &reader, &read))
            continue;
        const cw_box shown = cw_box_relative(read, block->box.low, dimensions);
        const cw_halo_target target = describe_target(block, other, &reader, &shown);
        ok = cw_buffer_append(&targets, &target, sizeof target) && cw_buffer_append(&boxes, &shown, sizeof shown);
    } while (ok && cw_box_advance(&tiles, dimensions, CW_NONE, tile.low));
    block->halo_targets = targets.data;
    block->halo_target_count = (uint32_t)CW_COUNT(targets, cw_halo_target);
    ok = ok && index_by_row(block, boxes.data);
    cw_buffer_release(&boxes);
    return ok;
}

void cw_update_halos(cw_pass *pass, int64_t delay, uint32_t port, size_t place, size_t count, const double *values)
{
    const cw_block *block = pass->block;
    const uint32_t row_size = pass->space->layout.row_size;
    const size_t words = target_words(block);
    const uint64_t *targets = block->targets_by_row + (uint32_t)place / row_size * words;
    const int64_t first = (uint32_t)place % row_size, last = first + (int64_t)count - 1;
    for (size_t word = 0; word < words; word++) {
        CW_FOR_EACH_BIT (i, word, targets[word]) {
            const cw_halo_target *target = &block->halo_targets[i];
            const int64_t from = first > target->low ? first : target->low,
                          to = last < target->high ? last : target->high;
            if (from > to)
                continue;
            const size_t skipped = (size_t)(from - first), shown = (size_t)(to - from + 1);
            const cw_entry entry = {(uint32_t)((ptrdiff_t)(place + skipped) + target->shift), (uint16_t)shown,
                                    (uint8_t)port, values ? CW_ENTRY_HALO : CW_ENTRY_RETRACTION};
            const size_t doubles = values ? shown * pass->width : 0;
            double *room = cw_post_entry(pass, target->node, delay, CW_TRANSITION_PHASE, entry, doubles);
            if (room && values)
                cw_copy_value(room, values + skipped * pass->width, (uint32_t)doubles);
        }
    }
}

void cw_update_halos_by_word(cw_pass *pass, int64_t delay, uint32_t port, size_t word, uint64_t mask,
                             const double *plane)
{
    for (mask &= ~pass->space->layout.core[word]; mask;) {
        size_t place = 0;
        const size_t count = cw_take_run(word, &mask, &place);
        cw_update_halos(pass, delay, port, place, count, plane + place * pass->width);
    }
}
