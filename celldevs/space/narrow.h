/* A narrow space holds its one port as codes, because its cells can take only a few values. Digit d of the codes of a
 * word's 64 cells is one word of the block's d-th bit set, so whole words are compared and changed by a few operations.
 * The codes are this process's own: events and checkpoints hold numbers.
 *
 * Whatever needs numbers gets them decoded into one plane, which all blocks of the space share. */
#ifndef CELLDEVS_SPACE_NARROW_H
#define CELLDEVS_SPACE_NARROW_H

#include "celldevs/space/block.h"

/* Before any block exists: makes the space narrow if its rules allow. */
void cw_try_narrow(cw_space *space);
/* While loading, where a value too many turns up. False when memory runs out. */
bool cw_widen(cw_space *space);
/* Collective, after loading: widens the space unless all ranks' values together are few. */
bool cw_settle_narrow(cw_space *space, bool wanted);
/* The code of a value, which is given one if it is new; CW_MOST_CODES if there is none left. */
uint32_t cw_code_of(cw_space *space, double value);
/* Gives codes to those of a word's values that a mask picks. False if there are not enough. */
bool cw_palette_takes(cw_space *space, const double *values, uint64_t mask);
/* Gives the value to the cells of `count` words. Returns how many had another. */
uint64_t cw_narrow_fill(const cw_block *block, size_t first_word, const uint64_t *masks, size_t count, double value);
/* The same for one word, from a value for each of its places. */
uint64_t cw_narrow_blend(const cw_block *block, size_t word, uint64_t mask, const double *values);
/* The set of the block's places whose codes are among the bits of `codes`. */
void cw_narrow_select(const cw_block *block, uint32_t codes, uint64_t *set);
void cw_decode_words(const cw_block *block, size_t first, size_t end);
/* A stand-in for the block, with doubles, until anything else is decoded. A block that is not narrow is copied. */
cw_block cw_decoded(const cw_block *block);
/* Takes the block's values back from the stand-in. */
void cw_encode(const cw_block *block);

static inline size_t cw_narrow_bytes(const cw_space *space)
{
    return CW_CODE_DIGITS * space->layout.words * sizeof(uint64_t);
}

static inline uint64_t *cw_narrow_digit(const cw_block *block, uint32_t digit)
{
    return (uint64_t *)block->planes + digit * block->space->layout.words;
}

static inline double cw_narrow_value(const cw_block *block, size_t place)
{
    uint32_t code = 0;
    for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++)
        code |= (uint32_t)cw_has(cw_narrow_digit(block, digit), place) << digit;
    return block->space->palette.values[code];
}

static inline void cw_narrow_set(const cw_block *block, size_t place, uint32_t code)
{
    for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++) {
        uint64_t *word = cw_narrow_digit(block, digit) + place / CW_WORD_BITS;
        *word = (*word & ~cw_bit(place)) | (uint64_t)(code >> digit & 1) << place % CW_WORD_BITS;
    }
}

#endif
