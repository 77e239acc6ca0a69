/* Where the cells are, and what they hold between runs. */
#include "celldevs/space/narrow.h"
#include "celldevs/space/values.h"
#include "devs/layer.h"

cw_world *cw_space_world(const cw_space *space)
{
    return space->simulation ? space->simulation->world : NULL;
}

cw_random cw_space_draws(const cw_space *space, uint32_t place)
{
    const uint64_t seed = space->simulation ? space->simulation->options.kernel.seed : 0;
    return cw_random_at(seed, cw_hash_bytes(0, space->name, strlen(space->name)), (cw_time){CW_NEVER, 0}, place);
}

uint32_t cw_space_holder(const cw_space *space, uint64_t cell, uint64_t *count)
{
    const uint32_t last = space->type.dimensions - 1;
    int64_t position[CW_MAX_DIMENSIONS];
    cw_space_position(space, cell, position);
    *count =
        (uint64_t)(space->tiling.cuts[last][cw_tiling_find(&space->tiling, last, position[last]) + 1] - position[last]);
    const cw_kernel *kernel = space->simulation->kernel;
    return cw_rank_of_lp(
        kernel, cw_peek_lp_of_object(kernel, space->first_node + cw_tiling_block_at(&space->tiling, position)));
}

/* The window's samples that fall in the block, as a box of sample indices. */
static bool samples_in(const cw_box *box, uint32_t dimensions, const cw_window *window, cw_box *samples)
{
    for (uint32_t d = 0; d < dimensions; d++) {
        const int64_t step = window->step[d] > 0 ? window->step[d] : 1;
        const int64_t from = box->low[d] - window->first[d], to = box->high[d] - window->first[d];
        samples->low[d] = from > 0 ? (from + step - 1) / step : 0;
        samples->high[d] = to / step < window->count[d] ? to / step : window->count[d] - 1;
        if (to < 0 || samples->low[d] > samples->high[d])
            return false;
    }
    return true;
}

/* `absent` is what the cells of a block that does not exist hold. */
static void visit_block(const cw_space *space, uint32_t number, uint32_t plane, const double *absent,
                        const cw_window *window, cw_row_visitor *visit, void *user)
{
    const cw_box box = cw_tiling_box(&space->tiling, number);
    const uint32_t last = space->type.dimensions - 1;
    cw_box samples = {0};
    if (!samples_in(&box, last + 1, window, &samples) || !cw_space_hosts_block(space, number))
        return;
    const cw_block *found = cw_find_block(space, number), decoded = found ? cw_decoded(found) : (cw_block){0};
    const cw_block *block = found ? &decoded : NULL;
    const size_t step = (size_t)((window->step[last] > 0 ? window->step[last] : 1) * space->layout.stride[last]);
    cw_box row = samples;
    do {
        int64_t position[CW_MAX_DIMENSIONS], index = 0;
        for (uint32_t d = 0; d <= last; d++) {
            position[d] = window->first[d] + row.low[d] * (window->step[d] > 0 ? window->step[d] : 1);
            index = index * window->count[d] + row.low[d];
        }
        visit(user, &(cw_row){(size_t)index, (size_t)(samples.high[last] - samples.low[last] + 1),
                              block ? cw_block_value(block, plane, cw_block_place(block, position)) : absent,
                              block ? step * space->setup.width : 0});
    } while (cw_box_advance(&samples, last + 1, last, row.low));
}

bool cw_space_visit(const cw_space *space, uint32_t plane, const cw_window *window, cw_row_visitor *visit, void *user)
{
    const uint32_t variable = plane - CW_PLANE_VARIABLE(0);
    const uint32_t stored = variable < space->variable_count                 ? space->planes.variables + variable
                            : plane == CW_PLANE_FIRST_CHANGE                 ? space->planes.first_change
                            : plane < space->port_count + space->layer_count ? space->planes.ports + plane
                                                                             : CW_NONE;
    if (!space->simulation || stored == CW_NONE)
        return false;
    double undefined[CW_MAX_TUPLE + 1];
    cw_store_number(undefined, space->setup.width, NAN);
    const double *absent = plane < space->port_count ? space->background : undefined;
    if (variable < space->variable_count)
        absent = space->background + ((size_t)variable + 1) * space->setup.width;
    cw_box tiles = {0};
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        tiles.low[d] = cw_tiling_find(&space->tiling, d, window->first[d]);
        tiles.high[d] = cw_tiling_find(
            &space->tiling, d, window->first[d] + (window->count[d] - 1) * (window->step[d] > 0 ? window->step[d] : 1));
    }
    cw_box tile = tiles;
    do {
        int64_t number = 0;
        for (uint32_t d = 0; d < space->type.dimensions; d++)
            number = number * space->tiling.count[d] + tile.low[d];
        visit_block(space, (uint32_t)number, stored, absent, window, visit, user);
    } while (cw_box_advance(&tiles, space->type.dimensions, CW_NONE, tile.low));
    return true;
}

CW_WIDE_LOOPS static size_t count_code(const cw_block *block, uint32_t code)
{
    size_t count = 0;
    for (size_t word = 0; word < block->space->layout.words; word++) {
        uint64_t same = block->active[word];
        for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++)
            same &= cw_narrow_digit(block, digit)[word] ^ ((uint64_t)(code >> digit & 1) - 1);
        count += cw_bit_count(same);
    }
    return count;
}

/* Without decoding. The background has code 0, and is what the other codes leave. */
static void visit_codes(const cw_space *space, uint32_t number, cw_row_visitor *visit, void *user)
{
    const cw_box box = cw_tiling_box(&space->tiling, number);
    const cw_block *block = cw_find_block(space, number);
    size_t left = 1;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        left *= (size_t)(box.high[d] - box.low[d] + 1);
    for (uint32_t code = block ? space->palette.count : 1; code-- > 0;) {
        const size_t count = code ? count_code(block, code) : left;
        if (count)
            visit(user, &(cw_row){.count = count, .values = &space->palette.values[code]});
        left -= count;
    }
}

bool cw_space_visit_unordered(const cw_space *space, uint32_t plane, cw_row_visitor *visit, void *user)
{
    cw_window all = {0};
    memcpy(all.count, space->type.size, sizeof all.count);
    if (!space->simulation || !space->narrow || plane != 0)
        return cw_space_visit(space, plane, &all, visit, user);
    for (uint32_t number = 0; number < space->tiling.total; number++)
        if (cw_space_hosts_block(space, number))
            visit_codes(space, number, visit, user);
    return true;
}

typedef struct {
    double *values;
    bool is_wide;
} number_reader;

static void read_numbers(void *user, const cw_row *row)
{
    const number_reader *reader = user;
    for (size_t i = 0; i < row->count; i++)
        reader->values[row->index + i] = row->values[i * row->stride + reader->is_wide];
}

/* Each value comes from one rank and is zero on the others, so summing the bits gathers them. */
void cw_space_read(cw_space *space, uint32_t plane, const cw_window *window, double *values)
{
    size_t count = 1;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        count *= (size_t)window->count[d];
    memset(values, 0, count * sizeof *values);
    if (cw_space_visit(space, plane, window, read_numbers, &(number_reader){values, space->setup.width > 1}))
        cw_world_sum(cw_space_world(space), (uint64_t *)values, count);
    else
        for (size_t i = 0; i < count; i++)
            values[i] = NAN;
}

typedef struct {
    cw_plane_tally tally;
    double low, high;
    bool is_wide;
} tally_keeper;

static void merge_tallies(void *into, const void *from)
{
    cw_plane_tally *sum = into;
    const cw_plane_tally *more = from;
    if (more->count && (!sum->count || more->least < sum->least))
        sum->least = more->least;
    if (more->count && (!sum->count || more->most > sum->most))
        sum->most = more->most;
    sum->count += more->count;
}

static void tally_numbers(void *user, const cw_row *row)
{
    tally_keeper *keeper = user;
    for (size_t i = 0; i < row->count; i++) {
        const double value = row->values[i * row->stride + keeper->is_wide];
        if (value >= keeper->low && value <= keeper->high)
            merge_tallies(&keeper->tally, &(cw_plane_tally){1, value, value});
    }
}

cw_plane_tally cw_space_tally(cw_space *space, uint32_t plane, double low, double high)
{
    cw_window all = {0};
    memcpy(all.count, space->type.size, sizeof all.count);
    tally_keeper keeper = {.low = low, .high = high, .is_wide = space->setup.width > 1};
    if (cw_space_visit(space, plane, &all, tally_numbers, &keeper))
        cw_world_fold(cw_space_world(space), &keeper.tally, &(cw_plane_tally){0}, sizeof keeper.tally, merge_tallies);
    return keeper.tally;
}
