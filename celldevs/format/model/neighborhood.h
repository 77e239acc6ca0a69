/* The key neighbors. */
#ifndef CELLDEVS_FORMAT_MODEL_NEIGHBORHOOD_H
#define CELLDEVS_FORMAT_MODEL_NEIGHBORHOOD_H

#include "celldevs/format/project.h"

/* Call it once the space has its size. */
bool cw_load_neighborhood(cw_loaded_space *space, cw_error *error);

#endif
