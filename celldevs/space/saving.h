/* Saving cells. A cell vetoes the save of whatever a transition leaves alone, so only values about to change are kept.
 */
#ifndef CELLDEVS_SPACE_SAVING_H
#define CELLDEVS_SPACE_SAVING_H

#include "celldevs/space/narrow.h"
#include "celldevs/space/pass.h"
#include "celldevs/space/values.h"
#include "kernel/layer.h"

static inline size_t cw_changing_bytes(const cw_space *space)
{
    return space->narrow ? cw_narrow_bytes(space) : space->planes.layers * cw_plane_doubles(space) * sizeof(double);
}

/* These need pass->saving. `counted` is false for a further part of cells that were counted as saved already. */
void cw_save_word(cw_pass *pass, uint32_t plane, size_t word, uint64_t mask, bool counted);
/* For a pass that changes most of the block. Nothing more needs saving in it. */
void cw_save_block(cw_pass *pass);

/* All of a cell, for a strategy that saves on a message whether or not it changes anything. */
void cw_save_whole_cell(cw_pass *pass, size_t place);

static inline void cw_save_value(cw_pass *pass, uint32_t plane, size_t place, bool counted)
{
    if (!pass->saving)
        return;
    if (pass->width == 1 && !pass->narrow && pass->node->answers.on_change == CW_SAVE_ALWAYS)
        cw_save_inline(pass->node->context, pass->block->planes + plane * pass->plane_size + place, sizeof(double),
                       counted);
    else
        cw_save_word(pass, plane, place / CW_WORD_BITS, cw_bit(place), counted);
}

/* Most transitions assign few variables or none. So each that may be assigned is copied beforehand, and only those that
 * turn out to differ are saved. */
static inline void cw_watch_variable(cw_pass *pass, uint32_t variable, size_t place)
{
    if (cw_has(pass->variables_watched, variable))
        return;
    cw_include(pass->variables_watched, variable);
    cw_copy_value(pass->variables_before + variable * pass->width,
                  cw_pass_value(pass, pass->frame.variables, variable, place), pass->width);
}

void cw_save_changed_variables(cw_pass *pass, size_t place);

#endif
