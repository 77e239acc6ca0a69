/* Which rules of a set a sweep can take, and what they publish. */
#ifndef CELLDEVS_RULES_GENERATOR_SWEEP_PLAN_H
#define CELLDEVS_RULES_GENERATOR_SWEEP_PLAN_H

#include "celldevs/rules/tree.h"

typedef struct {
    const cw_rule *first, *end; /* those whose conditions are swept; a set with none has no sweep */
    cw_sweep_results results;
    bool computes[CW_MAX_PLANES]; /* by port */
    bool random;
} cw_sweep_plan;

cw_sweep_plan cw_plan_sweep(const cw_rule_set *set);
/* Why the cells for which the rule holds must be evaluated one by one; NULL if they need not be. */
const char *cw_action_obstacle(const cw_rule *rule);
/* The same for all cells that get as far as the rule. `nodes` sums the sizes of the rules that it is asked about. */
const char *cw_condition_obstacle(const cw_program *program, const cw_rule *rule, size_t *nodes);
/* Of a rule that may publish: its place among the plan's delays. */
uint32_t cw_delay_class(const cw_sweep_results *results, const cw_rule *rule);
/* Of a statement that may publish: its place among the constants, or their count if it is computed. */
uint32_t cw_constant_class(const cw_sweep_results *results, const cw_rule *rule, const cw_rule_node *statement);

#endif
