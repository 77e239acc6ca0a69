#ifndef CELLDEVS_RULES_INTERPRETER_H
#define CELLDEVS_RULES_INTERPRETER_H

#include "celldevs/rules/tree.h"

/* For these two, `code` is a cw_rule_set. The second tells CW_RULE_UNDECIDED from CW_RULE_NONE_HOLDS, given that no
 * condition of that set or its `else` chain is true or faults. */
cw_evaluate cw_interpret, cw_no_rule_fired;

/* The two halves of evaluating a rule. A fault is left in the frame. */
cw_real_truth cw_interpret_condition(const cw_program *program, const cw_rule *rule, cw_frame *frame, ptrdiff_t cell);
void cw_interpret_action(const cw_program *program, const cw_rule *rule, cw_frame *frame, ptrdiff_t cell);
/* Runs `evaluate` with sends going nowhere. */
cw_verdict cw_evaluate_muted(cw_evaluate *evaluate, const void *code, cw_frame *frame, ptrdiff_t cell);

/* Turns a node into a constant if its operands decide it alone. */
void cw_rule_node_fold(const cw_program *program, cw_rule_node *node);

#endif
