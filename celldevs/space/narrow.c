#include "celldevs/space/narrow.h"

#include "celldevs/space/pass.h"
#include "celldevs/space/values.h"

enum { SHORT_DIGITS = 2 };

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

/* The higher digits are then 0 in every code. */
static bool has_short_codes(const cw_space *space)
{
    return space->palette.count <= 1 << SHORT_DIGITS;
}

static uint64_t digit_of(uint32_t code, uint32_t digit)
{
    return -(uint64_t)(code >> digit & 1);
}

static inline __attribute__((always_inline)) void fill_digits(uint64_t *restrict codes, size_t stride, uint32_t digits,
                                                              const uint64_t *restrict masks, size_t count,
                                                              uint32_t code, uint64_t *restrict changed)
{
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (size_t i = 0; i < count; i++) {
        uint64_t any = 0;
#pragma GCC unroll 4
        for (uint32_t digit = 0; digit < digits; digit++) {
            const uint64_t flipped = (codes[digit * stride + i] ^ digit_of(code, digit)) & masks[i];
            codes[digit * stride + i] ^= flipped;
            any |= flipped;
        }
        changed[i] = any;
    }
}

CW_WIDE_LOOPS uint64_t cw_narrow_fill(const cw_block *block, size_t first_word, const uint64_t *masks, size_t count,
                                      double value)
{
    const uint32_t code = cw_code_of(block->space, value);
    const cw_pass *pass = block->space->pass;
    uint64_t *codes = cw_narrow_digit(block, 0) + first_word;
    if (has_short_codes(block->space))
        fill_digits(codes, block->space->layout.words, SHORT_DIGITS, masks, count, code, pass->changed_codes);
    else
        fill_digits(codes, block->space->layout.words, CW_CODE_DIGITS, masks, count, code, pass->changed_codes);
    return pass->operations.count(pass->changed_codes, count);
}

/* Those of the mask that have the same value as its first. */
static uint64_t like_first(const cw_space *space, const double *values, uint64_t mask)
{
    const int64_t bits = (int64_t)cw_bits_of(values[cw_lowest(mask)]);
    return space->pass->operations.bits_within(values, mask, bits, bits);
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

/* Flips the cells that have the code. The first time, the set starts as `all` in every word. */
static inline __attribute__((always_inline)) void flip_code(uint64_t *restrict set, const uint64_t *restrict codes,
                                                            size_t words, uint32_t digits, uint32_t code, bool first,
                                                            uint64_t all)
{
    for (size_t i = 0; i < words; i++) {
        uint64_t other = 0;
#pragma GCC unroll 4
        for (uint32_t digit = 0; digit < digits; digit++)
            other |= codes[digit * words + i] ^ digit_of(code, digit);
        set[i] = (first ? all : set[i]) ^ ~other;
    }
}

CW_WIDE_LOOPS void cw_narrow_select(const cw_block *block, uint32_t codes, uint64_t *set)
{
    const size_t words = block->space->layout.words;
    const uint32_t known = (1U << block->space->palette.count) - 1;
    const bool inverted = 2 * cw_bit_count(codes & known) > block->space->palette.count;
    const uint32_t flipped = (inverted ? ~codes : codes) & known;
    if (!flipped)
        memset(set, inverted ? UINT8_MAX : 0, words * sizeof *set);
    CW_FOR_EACH_BIT (code, 0, flipped) {
        const uint64_t all = inverted ? UINT64_MAX : 0;
        if (code != cw_lowest(flipped))
            flip_code(set, cw_narrow_digit(block, 0), words, CW_CODE_DIGITS, (uint32_t)code, false, all);
        else if (has_short_codes(block->space))
            flip_code(set, cw_narrow_digit(block, 0), words, SHORT_DIGITS, (uint32_t)code, true, all);
        else
            flip_code(set, cw_narrow_digit(block, 0), words, CW_CODE_DIGITS, (uint32_t)code, true, all);
    }
}

void cw_decode_words(const cw_block *block, size_t first, size_t end)
{
    const cw_space *space = block->space;
    for (size_t word = first; word < end; word++)
        space->pass->operations.decode(space->pass->decoded + word * CW_WORD_BITS, cw_narrow_digit(block, 0) + word,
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
