/* The keys that say how a space is shown: valueName, valueUnit, marker and cellSize. */
#ifndef CELLDEVS_FORMAT_MODEL_LOOKS_H
#define CELLDEVS_FORMAT_MODEL_LOOKS_H

#include "celldevs/format/project.h"

/* Once the space is in the model. The keys add to what a model in C has said, or take its place. */
bool cw_load_looks(cw_loaded_space *space, cw_error *error);

#endif
