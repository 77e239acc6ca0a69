/* Loads a component written `name@Type`. */
#ifndef CELLDEVS_FORMAT_MODEL_ATOMIC_H
#define CELLDEVS_FORMAT_MODEL_ATOMIC_H

#include "celldevs/format/project.h"

bool cw_load_atomic(cw_project *project, cw_loaded_component *component, const cw_word *word, cw_error *error);
/* CD++ lets some slips pass that are errors here, and models written in C++ for it have been published with them. So
 * they are only warned of if such models are on offer. */
bool cw_tolerates_slips(const cw_project *project);

#endif
