/* Questions that the generator asks about the shape of expressions. */
#ifndef CELLDEVS_RULES_GENERATOR_SHAPES_H
#define CELLDEVS_RULES_GENERATOR_SHAPES_H

#include "celldevs/rules/tree.h"

bool cw_same_expression(const cw_rule_node *a, const cw_rule_node *b);
/* The same, but for which neighbours they read. */
bool cw_same_at_any_neighbor(const cw_rule_node *a, const cw_rule_node *b);
bool cw_has_constant_operands(const cw_rule_node *node);
/* Whether all branches of a choice are the same. */
bool cw_has_one_outcome(const cw_rule_node *choice);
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

static inline int cw_binary_digits(uint32_t number)
{
    return 32 - __builtin_clz(number | 1);
}

#endif
