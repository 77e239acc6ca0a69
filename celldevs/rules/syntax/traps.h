#ifndef CELLDEVS_RULES_SYNTAX_TRAPS_H
#define CELLDEVS_RULES_SYNTAX_TRAPS_H

#include "celldevs/rules/tree.h"

/* Warns of what parses but is likely a mistake, once for each kind. */
void cw_warn_of_traps(const cw_rule_set *set, const cw_warnings *warnings);

#endif
