/* Finds what the names in rules refer to. */
#ifndef CELLDEVS_RULES_SYNTAX_NAMES_H
#define CELLDEVS_RULES_SYNTAX_NAMES_H

#include "celldevs/rules/tree.h"

bool cw_find_plane(const cw_space_type *space, const char *name, uint32_t *plane);
bool cw_find_neighbor(const cw_space_type *space, const double *offset, uint32_t *neighbor);
/* Says what a CW_NODE_UNKNOWN lacks, and returns the message. */
const char *cw_describe_unknown(const cw_rule_scope *scope, const cw_rule_node *node, cw_error *text);

#endif
