/* Which rules each cell runs: localTransition, zone, portInTransition and else. */
#ifndef CELLDEVS_FORMAT_MODEL_RULE_SETS_H
#define CELLDEVS_FORMAT_MODEL_RULE_SETS_H

#include "celldevs/format/project.h"

/* Call it once the space has its links. `local` names the default rules, and may be NULL. */
bool cw_load_rule_sets(cw_loaded_space *space, const cw_word *local, cw_error *error);

#endif
