/* The first values and variables of the cells of a space. */
#ifndef CELLDEVS_FORMAT_MODEL_INITIAL_STATE_H
#define CELLDEVS_FORMAT_MODEL_INITIAL_STATE_H

#include "celldevs/format/project.h"

/* Collective. Reads the keys, and has the space apply them when the simulation is created. */
bool cw_load_initial_state(cw_loaded_space *space, cw_error *error);
/* Collective. Streams the .val, .map and .stvalues files into `target`, or with NULL only checks them. */
bool cw_read_initial_files(cw_loaded_space *space, cw_space *target, cw_error *error);

#endif
