/* The section of a cell space. */
#ifndef CELLDEVS_FORMAT_MODEL_SPACE_H
#define CELLDEVS_FORMAT_MODEL_SPACE_H

#include "celldevs/format/project.h"

/* Collective. Reads all of it, and adds the space to the model. */
bool cw_load_space(cw_project *project, cw_loaded_component *component, cw_error *error);

#endif
