/* Questions that the generator asks about the shape of expressions. */
#ifndef CELLDEVS_RULES_GENERATOR_SHAPES_H
#define CELLDEVS_RULES_GENERATOR_SHAPES_H

#include "celldevs/rules/tree.h"

bool cw_same_expression(const cw_rule_node *a, const cw_rule_node *b);
/* In nodes. */
size_t cw_expression_size(const cw_rule_node *node);
size_t cw_rule_size(const cw_rule *rule);
/* It neither sends nor faults, so nothing shows whether it was evaluated. */
bool cw_is_harmless(const cw_program *program, const cw_rule_node *node);
/* A chain of harmless conditions, joined by `and` and perhaps by `or`. */
bool cw_is_plain_logic(const cw_program *program, const cw_rule_node *node, bool with_or);
/* The first of a list of conditions that must all be true: the operands of a plain `and` chain, or else the
 * condition alone. */
const cw_rule_node *cw_conjuncts(const cw_program *program, const cw_rule *rule);

#endif
