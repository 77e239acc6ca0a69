/* The keys initialRaster and layer. */
#ifndef CELLDEVS_FORMAT_MODEL_RASTERS_H
#define CELLDEVS_FORMAT_MODEL_RASTERS_H

#include "celldevs/format/project.h"

/* Collective. Opens the landscape, if the space has rasters. */
bool cw_load_rasters(cw_loaded_space *space, cw_error *error);

#endif
