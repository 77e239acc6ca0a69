/* The size of a cell space: from dim, from height and width, or from its rasters. */
#ifndef CELLDEVS_FORMAT_MODEL_SIZE_H
#define CELLDEVS_FORMAT_MODEL_SIZE_H

#include "celldevs/format/project.h"

/* Call it once the rasters are open. */
bool cw_load_size(cw_loaded_space *space, cw_error *error);

#endif
