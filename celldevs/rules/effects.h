/* What a rule can publish, and when. */
#ifndef CELLDEVS_RULES_EFFECTS_H
#define CELLDEVS_RULES_EFFECTS_H

#include "celldevs/rules/tree.h"

/* Whether a CW_NODE_NEIGHBOR has the zero offset. */
bool cw_is_own_cell(const cw_space_type *space, const cw_rule_node *neighbor);
/* Whole milliseconds; -1 unless the delay is a constant from 0 to under CW_DELAY_LIMIT. */
int64_t cw_rule_fixed_delay(const cw_rule *rule);
/* False if the statement is no output, or one that under this kind of delay never is a change. */
bool cw_statement_may_publish(const cw_space_type *space, const cw_rule_node *statement, cw_delay_kind delay);
bool cw_rule_may_publish(const cw_space_type *space, const cw_rule *rule, cw_delay_kind delay);
/* Past the first rule that always holds, or else the end of the set. */
const cw_rule *cw_reachable_end(const cw_rule_set *set);
bool cw_has_catch_all(const cw_rule_set *set);

#endif
