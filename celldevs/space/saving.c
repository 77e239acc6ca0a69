#include "celldevs/space/saving.h"

#include <stdlib.h>

/* A saved value costs three words of history, so from this density on a span is cheaper. */
enum { SPAN_DENSITY = 4 };

static size_t saved_set_bytes(const cw_space *space)
{
    return space->planes.layers * space->layout.words * sizeof(uint64_t);
}

/* What was saved since the last restore point; NULL if the strategy saves on every change, or memory is short. */
static uint64_t *saved_set(cw_pass *pass)
{
    cw_block *block = pass->block;
    if (pass->node->answers.on_change != CW_SAVE_FIRST_CHANGE)
        return NULL;
    const uint64_t epoch = cw_save_epoch(pass->node->context);
    if (!block->saved)
        block->saved = malloc(saved_set_bytes(pass->space));
    if (block->saved && block->saved_epoch != epoch) {
        memset(block->saved, 0, saved_set_bytes(pass->space));
        block->saved_epoch = epoch;
    }
    return block->saved;
}

static void save_codes(cw_pass *pass, size_t word, uint64_t cells)
{
    for (uint32_t digit = 0; digit < CW_CODE_DIGITS; digit++)
        cw_save_inline(pass->node->context, cw_narrow_digit(pass->block, digit) + word, sizeof(uint64_t),
                       digit ? 0 : cells);
}

void cw_save_word(cw_pass *pass, uint32_t plane, size_t word, uint64_t mask, bool counted)
{
    uint64_t *saved = saved_set(pass);
    if (saved) {
        saved += plane * pass->space->layout.words + word;
        mask &= ~*saved;
        *saved |= pass->narrow && mask ? UINT64_MAX : mask;
    }
    if (mask && pass->narrow)
        save_codes(pass, word, counted ? cw_bit_count(mask) : 0);
    if (!mask || pass->narrow)
        return;
    cw_context *context = pass->node->context;
    const size_t count = cw_bit_count(mask), value_bytes = pass->width * sizeof(double);
    const size_t span = CW_WORD_BITS - (size_t)__builtin_clzll(mask) - cw_lowest(mask);
    if (span <= SPAN_DENSITY * count) {
        double *first = cw_block_value(pass->block, plane, word * CW_WORD_BITS + cw_lowest(mask));
        cw_save(context, first, span * value_bytes, counted ? count : 0);
        return;
    }
    CW_FOR_EACH_BIT (place, word, mask)
        cw_save(context, cw_block_value(pass->block, plane, place), value_bytes, counted);
}

void cw_save_block(cw_pass *pass)
{
    const cw_space *space = pass->space;
    uint64_t *saved = saved_set(pass), cells = 0, unsaved = !saved;
    for (size_t i = 0; saved && i < saved_set_bytes(space) / sizeof *saved; i++) {
        unsaved |= ~saved[i];
        saved[i] = UINT64_MAX;
    }
    for (size_t word = 0; word < space->layout.words; word++)
        cells += cw_bit_count(pass->block->active[word]);
    if (unsaved)
        cw_save(pass->node->context, pass->block->planes, cw_changing_bytes(space), cells);
    pass->saving = false;
}

void cw_save_whole_cell(cw_pass *pass, size_t place)
{
    if (pass->narrow)
        save_codes(pass, place / CW_WORD_BITS, 1);
    for (uint32_t plane = 0; !pass->narrow && plane < pass->space->planes.layers; plane++)
        cw_save(pass->node->context, cw_block_value(pass->block, plane, place), pass->width * sizeof(double),
                plane == 0);
}

void cw_save_changed_variables(cw_pass *pass, size_t place)
{
    const uint32_t width = pass->width;
    uint32_t saved = 0;
    for (size_t word = 0; word * CW_WORD_BITS < pass->space->variable_count; word++) {
        CW_FOR_EACH_BIT (variable, word, pass->variables_watched[word]) {
            double *stored = cw_pass_value(pass, pass->frame.variables, (uint32_t)variable, place);
            const double *before = pass->variables_before + variable * width;
            if (cw_same_bits(stored, before, width))
                continue;
            cw_copy_value(pass->value, stored, width);
            cw_copy_value(stored, before, width);
            cw_save_value(pass, pass->space->planes.variables + (uint32_t)variable, place, !saved++);
            cw_copy_value(stored, pass->value, width);
        }
        pass->variables_watched[word] = 0;
    }
}
