#include "celldevs/space/digest.h"

#include "kernel/layer.h"

CW_WIDE_LOOPS static uint64_t digest_row(uint64_t key, uint64_t id, uint64_t id_step, const double *values,
                                         size_t count)
{
    uint64_t sum = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++, id += id_step)
        sum += cw_digest_value(key, id, values + i, 1);
    return sum;
}

uint64_t cw_digest_word(const cw_block *block, uint64_t key, const double *plane, size_t word, uint64_t mask)
{
    const cw_space *space = block->space;
    const uint32_t width = space->setup.width;
    uint64_t sum = 0;
    if (width > 1) {
        CW_FOR_EACH_BIT (place, word, mask)
            sum += cw_digest_value(key, cw_block_cell_id(block, place), plane + place * width, width);
        return sum;
    }
    while (mask) {
        size_t place = 0;
        const size_t count = cw_take_run(word, &mask, &place);
        sum +=
            digest_row(key, cw_block_cell_id(block, place), (uint64_t)space->layout.number_step, plane + place, count);
    }
    return sum;
}

/* Of cells with consecutive ids and one value. A vast space has billions. */
static uint64_t digest_alike(uint64_t key, uint64_t id, uint64_t count, const double *value, uint32_t width)
{
    if (width == 1)
        return cw_sum_of_hashes(key + id * CW_ID_SPREAD, CW_ID_SPREAD, count, cw_bits_of(*value));
    uint64_t sum = 0;
    for (uint64_t i = 0; i < count; i++)
        sum += cw_digest_value(key, id + i, value, width);
    return sum;
}

typedef uint64_t run_digest(const cw_space *space, uint64_t id, uint64_t count);

static uint64_t state_key(uint32_t plane)
{
    return cw_hash_pair(plane, plane);
}

static uint32_t digested_variables(const cw_space *space)
{
    return space->variable_count - space->type.tallies;
}

static uint64_t background_state(const cw_space *space, uint64_t id, uint64_t count)
{
    const uint32_t width = space->setup.width;
    uint64_t sum = 0;
    const uint32_t variables = digested_variables(space);
    for (uint32_t i = 0; i < variables + space->port_count; i++)
        sum += digest_alike(state_key(i), id, count, space->background + (i < variables ? i + 1 : 0) * width, width);
    return sum;
}

static uint64_t background_outputs(const cw_space *space, uint64_t id, uint64_t count)
{
    const uint64_t round = cw_node_round_hash(&(cw_node){0});
    uint64_t sum = 0;
    for (uint32_t port = 0; port < space->port_count; port++)
        sum += digest_alike(cw_hash_pair(round, port), id, count, space->background, space->setup.width);
    return sum;
}

static uint64_t digest_rows(const cw_block *block, run_digest *digest)
{
    const cw_space *space = block->space;
    const uint32_t last = space->type.dimensions - 1;
    uint64_t sum = 0;
    cw_box row = block->box;
    do
        sum += digest(space, space->id + 1 + cw_space_number(space, row.low),
                      (uint64_t)(row.high[last] - row.low[last] + 1));
    while (cw_box_advance(&block->box, last + 1, last, row.low));
    return sum;
}

uint64_t cw_digest_state(const cw_block *block)
{
    const cw_space *space = block->space;
    uint64_t sum = 0;
    const uint32_t variables = digested_variables(space);
    for (uint32_t i = 0; i < variables + space->port_count + space->layer_count; i++) {
        const uint32_t plane = i < variables ? i : space->planes.ports + i - variables;
        for (size_t word = 0; word < space->layout.words; word++)
            sum += cw_digest_word(block, state_key(i), cw_block_value(block, plane, 0), word, block->active[word]);
    }
    return sum - (space->lazy ? digest_rows(block, background_state) : 0);
}

uint64_t cw_digest_background_outputs(const cw_block *block)
{
    return digest_rows(block, background_outputs);
}

void cw_digest_background(cw_space *space)
{
    cw_world *world = space->simulation->world;
    const uint64_t share = space->cell_count / cw_world_size(world), first = share * cw_world_rank(world);
    const uint64_t count = cw_world_rank(world) + 1 < cw_world_size(world) ? share : space->cell_count - first;
    uint64_t sums[] = {space->simulation->resumed_format ? 0 : background_outputs(space, space->id + 1 + first, count),
                       background_state(space, space->id + 1 + first, count)};
    cw_world_sum(world, sums, 2);
    space->first_digest = sums[0];
    space->state_digest = sums[1];
}
