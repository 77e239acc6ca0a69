#ifndef CELLDEVS_RULES_CONFLICTS_H
#define CELLDEVS_RULES_CONFLICTS_H

#include "celldevs/rules/frame.h"

/* As cw_interpret, but two true rules with different results are a fault. */
cw_evaluate cw_interpret_without_conflicts;

#endif
