#include "celldevs/space/narrow.h"

#include "celldevs/space/pass.h"
#include "celldevs/space/values.h"

static uint32_t find_or_add(cw_palette *palette, double value)
{
    uint32_t code = 0;
    while (code < palette->count && cw_bits_of(palette->values[code]) != cw_bits_of(value))
        code++;
    if (code == palette->count && code < CW_MOST_CODES)
        palette->values[palette->count++] = value;
    return code;
}

uint32_t cw_code_of(cw_space *space, double value)
{
    return find_or_add(&space->palette, value);
}

static bool add_to_palette(void *palette, double value)
{
    return find_or_add(palette, value) < CW_MOST_CODES;
}

/* An input may bring any value. */
static bool has_one_plain_port(const cw_space *space)
{
    const cw_space_setup *setup = &space->setup;
    return setup->program && !space->type.transition && space->type.delay == CW_TRANSPORT && space->port_count == 1 &&
           !space->variable_count && !space->layer_count && !space->tracks_first_change && setup->width == 1 &&
           setup->quantum == 0 && !setup->has_rasters && !space->broadcast_count && !space->cell_ports.size;
}

/* Changes that each have a delay of their own come one by one, which gains nothing. */
static const cw_location *list_values(const cw_space *space, cw_palette *palette)
{
    const cw_value background = space->setup.background;
    *palette = (cw_palette){0};
    add_to_palette(palette, background.numbers ? cw_canonical(background.numbers[0]) : 0);
    add_to_palette(palette, NAN);
    return cw_program_list_values(space->setup.program, add_to_palette, palette);
}

bool cw_may_be_narrow(const cw_space *space, const cw_location **rule)
{
    *rule = has_one_plain_port(space) ? list_values(space, &(cw_palette){0}) : NULL;
    return has_one_plain_port(space) && !*rule;
}

void cw_try_narrow(cw_space *space)
{
    space->narrow = has_one_plain_port(space) && !list_values(space, &space->palette);
}

bool cw_widen(cw_space *space)
{
    cw_slabs wide = {.piece_bytes = space->layout.plane_size * sizeof(double),
                     .margin_bytes = space->slabs.margin_bytes};
    cw_block *const *blocks = space->blocks.data;
    for (size_t i = 0; i < CW_COUNT(space->blocks, cw_block *); i++) {
        double *plane = cw_slabs_take(&wide);
        space->out_of_memory |= !plane;
        blocks[i]->planes = plane ? memcpy(plane, cw_decoded(blocks[i]).planes, wide.piece_bytes) : NULL;
    }
    cw_slabs_release(&space->slabs);
    space->slabs = wide;
    space->narrow = false;
    return !space->out_of_memory;
}

/* A count beyond the most stands for a palette that has overflowed. */
static void unite(void *into, const void *from)
{
    cw_palette *all = into;
    const cw_palette *more = from;
    bool fits = all->count <= CW_MOST_CODES && more->count <= CW_MOST_CODES;
    for (uint32_t i = 0; fits && i < more->count; i++)
        fits = add_to_palette(all, more->values[i]);
    all->count = fits ? all->count : CW_MOST_CODES + 1;
}

bool cw_settle_narrow(cw_space *space, bool wanted)
{
    cw_palette all = space->palette;
    all.count = space->narrow && wanted ? all.count : CW_MOST_CODES + 1;
    cw_world_fold(space->simulation->world, &all, &(cw_palette){0}, sizeof all, unite);
    if (all.count <= CW_MOST_CODES)
        unite(&space->palette, &all);
    return all.count <= CW_MOST_CODES || !space->narrow || cw_widen(space);
}

/* Higher digits are 0 in every code. */
static uint32_t digits_in_use(const cw_space *space)
{
    return 32 - (uint32_t)__builtin_clz(space->palette.count - 1);
}

static uint64_t digit_of(uint32_t code, uint32_t digit)
{
    return -(uint64_t)(code >> digit & 1);
}

CW_WIDE_LOOPS uint64_t cw_narrow_fill(const cw_block *block, size_t first_word, const uint64_t *restrict masks,
                                      size_t count, double value)
{
    const uint32_t code = cw_code_of(block->space, value), digits = digits_in_use(block->space);
    uint64_t *restrict changed = block->space->pass->changed_codes, changes = 0;
    for (uint32_t digit = 0; digit < digits; digit++) {
        uint64_t *restrict words = cw_narrow_digit(block, digit) + first_word;
        const uint64_t wanted = digit_of(code, digit), earlier = digit ? UINT64_MAX : 0;
        for (size_t i = 0; i < count; i++) {
            const uint64_t flipped = (words[i] ^ wanted) & masks[i];
            words[i] ^= flipped;
            changed[i] = (changed[i] & earlier) | flipped;
        }
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        changes += cw_bit_count(changed[i]);
    return changes;
}

/* Those of the mask that have the same value as its first. */
static uint64_t like_first(const cw_space *space, const double *values, uint64_t mask)
{
    const int64_t bits = (int64_t)cw_bits_of(values[cw_lowest(mask)]);
    return space->pass->operations->bits_within(values, mask, bits, bits);
}

bool cw_palette_takes(cw_space *space, const double *values, uint64_t mask)
{
    while (mask && add_to_palette(&space->palette, values[cw_lowest(mask)]))
        mask ^= like_first(space, values, mask);
    return !mask;
}

uint64_t cw_narrow_blend(const cw_block *block, size_t word, uint64_t mask, const double *values)
{
    uint64_t changed = 0;
    for (uint64_t alike; mask; mask ^= alike) {
        const uint32_t code = cw_code_of(block->space, values[cw_lowest(mask)]);
        alike = like_first(block->space, values, mask);
        for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++) {
            uint64_t *digits = cw_narrow_digit(block, digit) + word;
            const uint64_t flipped = (*digits ^ digit_of(code, digit)) & alike;
            *digits ^= flipped;
            changed |= flipped;
        }
    }
    return cw_bit_count(changed);
}

CW_WIDE_LOOPS void cw_narrow_select(const cw_block *block, uint32_t codes, uint64_t *restrict set)
{
    const size_t words = block->space->layout.words;
    const uint64_t *restrict digits = cw_narrow_digit(block, 0);
    const uint32_t all = (1U << block->space->palette.count) - 1;
    const bool inverted = 2 * cw_bit_count(codes & all) > block->space->palette.count;
    memset(set, inverted ? UINT8_MAX : 0, words * sizeof *set);
    CW_FOR_EACH_BIT (code, 0, (inverted ? ~codes : codes) & all) {
        uint64_t wanted[CW_CODE_DIGITS];
        for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++)
            wanted[digit] = digit_of((uint32_t)code, digit);
        if (digits_in_use(block->space) <= 2)
            for (size_t i = 0; i < words; i++)
                set[i] ^= ~((digits[i] ^ wanted[0]) | (digits[words + i] ^ wanted[1]));
        else
            for (size_t i = 0; i < words; i++)
                set[i] ^= ~((digits[i] ^ wanted[0]) | (digits[words + i] ^ wanted[1]) |
                            (digits[2 * words + i] ^ wanted[2]) | (digits[3 * words + i] ^ wanted[3]));
    }
}

void cw_decode_words(const cw_block *block, size_t first, size_t end)
{
    const cw_space *space = block->space;
    for (size_t word = first; word < end; word++)
        space->pass->operations->decode(space->pass->decoded + word * CW_WORD_BITS, cw_narrow_digit(block, 0) + word,
                                        space->layout.words, space->palette.values);
}

cw_block cw_decoded(const cw_block *block)
{
    cw_block copy = *block;
    if (block->space->narrow) {
        cw_decode_words(block, 0, block->space->layout.words);
        copy.planes = block->space->pass->decoded;
    }
    return copy;
}

void cw_encode(const cw_block *block)
{
    for (size_t word = 0; word < block->space->layout.words; word++)
        cw_narrow_blend(block, word, UINT64_MAX, block->space->pass->decoded + word * CW_WORD_BITS);
}
