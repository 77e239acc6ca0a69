/* Filling this rank's blocks before a run. */
#include <stdlib.h>

#include "celldevs/space/narrow.h"
#include "celldevs/space/values.h"
#include "devs/layer.h"

static void set_ports(const cw_block *block, size_t place, cw_value value)
{
    cw_space *space = block->space;
    if (space->narrow) {
        const uint32_t code = cw_code_of(space, cw_canonical(value.numbers[0]));
        if (code < CW_MOST_CODES)
            cw_narrow_set(block, place, code);
        if (code < CW_MOST_CODES || !cw_widen(space))
            return;
    }
    for (uint32_t port = 0; block->planes && port < space->port_count; port++)
        cw_store_value(cw_block_value(block, space->planes.ports + port, place), space->setup.width, value);
}

static void set_ports_to_number(const cw_block *block, size_t place, double number)
{
    set_ports(block, place, (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = &number});
}

static void set_variables(const cw_block *block, size_t place, const double *variables)
{
    const cw_space *space = block->space;
    for (uint32_t i = 0; variables && i < space->variable_count; i++)
        cw_store_number(cw_block_value(block, space->planes.variables + i, place), space->setup.width, variables[i]);
}

static bool is_background(const cw_space *space, cw_value value)
{
    double stored[CW_MAX_TUPLE + 1];
    cw_store_value(stored, space->setup.width, value);
    return cw_same_bits(stored, space->background, space->setup.width);
}

static bool are_background(const cw_space *space, const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!is_background(space, (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = numbers + i}))
            return false;
    return true;
}

/* NULL for one of another rank. With `if_exists`, it is not created. */
static cw_block *block_at(cw_space *space, const int64_t *position, bool if_exists)
{
    const uint32_t number = cw_tiling_block_at(&space->tiling, position);
    cw_block *block = cw_find_block(space, number);
    return block || if_exists || !cw_space_hosts_block(space, number) ? block : cw_need_block(space, number);
}

void cw_space_set_value(cw_space *space, const int64_t *position, cw_value value)
{
    const cw_block *block = block_at(space, position, is_background(space, value));
    if (block)
        set_ports(block, cw_block_place(block, position), value);
}

void cw_space_set_variables(cw_space *space, const int64_t *position, const double *variables)
{
    const cw_block *block = block_at(space, position, false);
    if (block)
        set_variables(block, cw_block_place(block, position), variables);
}

/* False if the palette has no room for them. */
static bool set_codes(const cw_block *block, size_t first, const double *numbers, size_t count)
{
    for (size_t place = first, end = first + count; place < end; place = cw_next_word_start(place)) {
        const uint64_t mask = cw_run_mask(place, end);
        double word[CW_WORD_BITS] = {0};
        CW_FOR_EACH_BIT (i, 0, mask)
            word[i] = cw_canonical(*numbers++);
        if (!cw_palette_takes(block->space, word, mask))
            return false;
        cw_narrow_blend(block, place / CW_WORD_BITS, mask, word);
    }
    return true;
}

static void set_run(const cw_block *block, size_t place, size_t step, const double *numbers, size_t count)
{
    const cw_space *space = block->space;
    if (space->narrow && step == 1 && set_codes(block, place, numbers, count))
        return;
    if (space->narrow || space->setup.width > 1 || !block->planes) {
        for (size_t i = 0; i < count; i++)
            set_ports_to_number(block, place + i * step, numbers[i]);
        return;
    }
    for (uint32_t port = 0; port < space->port_count; port++) {
        double *values = cw_block_value(block, space->planes.ports + port, place);
        for (size_t i = 0; i < count; i++)
            values[i * step] = cw_canonical(numbers[i]);
    }
}

void cw_space_set_numbers(cw_space *space, uint64_t first, const double *numbers, size_t count)
{
    const uint32_t last = space->type.dimensions - 1;
    for (size_t done = 0, length; done < count && first + done < space->cell_count; done += length) {
        int64_t position[CW_MAX_DIMENSIONS];
        cw_space_position(space, first + done, position);
        length = (size_t)(space->tiling.cuts[last][cw_tiling_find(&space->tiling, last, position[last]) + 1] -
                          position[last]);
        length = length < count - done ? length : count - done;
        const cw_block *block = block_at(space, position, are_background(space, numbers + done, length));
        const size_t place = block ? cw_block_place(block, position) : 0;
        if (block)
            set_run(block, place, (size_t)space->layout.stride[last], numbers + done, length);
    }
}

typedef struct {
    cw_window_target target;
    uint32_t layer;
    cw_window_reader *read;
    void *user;
    cw_buffer values;
} window_load;

static bool read_window(window_load *load, const cw_box *source, uint32_t dimensions, cw_error *error)
{
    size_t count = 1;
    for (uint32_t d = 0; d < dimensions; d++)
        count *= (size_t)(source->high[d] - source->low[d] + 1);
    if (!cw_buffer_reserve(&load->values, count * sizeof(double)))
        return cw_error_set(error, "out of memory");
    load->values.size = count * sizeof(double);
    return load->read(load->user, source, load->values.data, error);
}

static bool store_number(const window_load *load, cw_block *block, size_t place, double value)
{
    const cw_space *space = block->space;
    if (load->target == CW_WINDOW_LAYER)
        cw_store_number(cw_block_value(block, space->planes.layers + load->layer, place), space->setup.width, value);
    else if (load->target == CW_WINDOW_VALUES || isnan(value))
        set_ports_to_number(block, place, value);
    if (load->target != CW_WINDOW_ACTIVITY || !isnan(value))
        return true;
    if (!cw_block_own_active_set(block))
        return false;
    cw_exclude(block->active, place);
    return true;
}

/* `box` is where the window lies as the block sees it, which in a wrapped space may be a lap away from where it was
 * read. */
static bool store_window(const window_load *load, cw_block *block, const cw_box *box, cw_error *error)
{
    const uint32_t dimensions = block->space->type.dimensions, last = dimensions - 1;
    const size_t stride = (size_t)block->space->layout.stride[last];
    const double *value = load->values.data;
    cw_box at = *box;
    do {
        size_t place = cw_block_place(block, at.low);
        for (int64_t i = box->low[last]; i <= box->high[last]; i++, place += stride)
            if (!store_number(load, block, place, *value++))
                return cw_error_set(error, "out of memory");
    } while (cw_box_advance(box, dimensions, last, at.low));
    return true;
}

static bool load_with_halo(window_load *load, cw_block *block, cw_error *error)
{
    const cw_space *space = block->space;
    const uint32_t dimensions = space->type.dimensions;
    cw_box padded = block->box, laps = {0};
    for (uint32_t d = 0; d < dimensions; d++) {
        padded.low[d] -= space->reach_low[d];
        padded.high[d] += space->reach_high[d];
        laps.low[d] = -(space->type.wrapped && padded.low[d] < 0);
        laps.high[d] = space->type.wrapped && padded.high[d] >= space->type.size[d];
    }
    cw_box lap = laps;
    do {
        cw_box image = {0};
        for (uint32_t d = 0; d < dimensions; d++) {
            image.low[d] = lap.low[d] * space->type.size[d];
            image.high[d] = image.low[d] + space->type.size[d] - 1;
        }
        cw_box box = padded;
        cw_box_clip(&box, &image, dimensions);
        const cw_box source = cw_box_relative(box, image.low, dimensions);
        if (!read_window(load, &source, dimensions, error) || !store_window(load, block, &box, error))
            return false;
    } while (cw_box_advance(&laps, dimensions, CW_NONE, lap.low));
    return true;
}

static bool load_block(window_load *load, cw_space *space, uint32_t number, cw_error *error)
{
    const cw_box box = cw_tiling_box(&space->tiling, number);
    if (load->target != CW_WINDOW_LAYER && !read_window(load, &box, space->type.dimensions, error))
        return false;
    if (load->target == CW_WINDOW_VALUES && !cw_find_block(space, number) &&
        are_background(space, load->values.data, CW_COUNT(load->values, double)))
        return true;
    cw_block *block = cw_need_block(space, number);
    if (!block)
        return cw_error_set(error, "the cell space %s is too large for memory", space->name);
    return load->target == CW_WINDOW_LAYER ? load_with_halo(load, block, error)
                                           : store_window(load, block, &box, error);
}

bool cw_space_load_windows(cw_space *space, cw_window_target target, uint32_t layer, cw_window_reader *read, void *user,
                           cw_error *error)
{
    window_load load = {target, layer, read, user, {0}};
    bool ok = true;
    space->has_inactive_cells |= target == CW_WINDOW_ACTIVITY;
    for (uint32_t number = 0; ok && number < space->tiling.total; number++)
        ok = !cw_space_hosts_block(space, number) || load_block(&load, space, number, error);
    cw_buffer_release(&load.values);
    return ok;
}
