/* Conditions on the 64 cells of a word. What the tables can answer takes a few operations on whole words, and the rest
 * is computed in lanes, for the cells that still need it. Mask N is the variable mN. */
#ifndef CELLDEVS_RULES_GENERATOR_MASKS_H
#define CELLDEVS_RULES_GENERATOR_MASKS_H

#include "celldevs/rules/generator/tables.h"

typedef struct {
    cw_emitter *out;
    cw_tables tables;
    bool variables_change; /* in the action being written, so tables of them do not hold */
} cw_mask_writer;

/* Declares what masks use of `word`. */
void cw_masks_begin_word(cw_mask_writer *writer);
/* Declares a mask. The caller goes on with its initial value. */
uint32_t cw_new_mask(cw_emitter *out);
/* Leaves in the mask only the cells at which the condition has that truth value. */
void cw_narrow_mask(cw_mask_writer *writer, const cw_rule_node *condition, bool wanted, uint32_t mask);
/* Works out, for the cells of the mask, the parts of an expression that need no lanes. */
void cw_hoist(cw_mask_writer *writer, const cw_rule_node *node, uint32_t mask);
/* Opens a loop over the mask's groups of lanes, for a body of so many nodes with those traits. */
void cw_begin_lane_loop(cw_emitter *out, uint32_t mask, size_t nodes, uint32_t traits);

#endif
