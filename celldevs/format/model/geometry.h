/* The size, rasters and neighbourhood of a cell space. */
#ifndef CELLDEVS_FORMAT_MODEL_GEOMETRY_H
#define CELLDEVS_FORMAT_MODEL_GEOMETRY_H

#include "celldevs/format/project.h"

/* Collective. */
bool cw_load_geometry(cw_loaded_space *space, cw_error *error);

#endif
