/* The hierarchy of models under [top]. */
#ifndef CELLDEVS_FORMAT_MODEL_COMPONENTS_H
#define CELLDEVS_FORMAT_MODEL_COMPONENTS_H

#include "celldevs/format/project.h"

/* Collective. Adds them depth first in the order written, which fixes their ids. */
bool cw_load_components(cw_project *project, cw_error *error);

#endif
