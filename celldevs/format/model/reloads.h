/* The key reload: a layer takes the values of another at a given time. */
#ifndef CELLDEVS_FORMAT_MODEL_RELOADS_H
#define CELLDEVS_FORMAT_MODEL_RELOADS_H

#include "celldevs/format/project.h"

/* The last step in reading the space's type, to which it adds a broadcast. */
bool cw_read_reloads(cw_loaded_space *space, cw_error *error);
/* Once the space is in the model: has the root send that broadcast at each time. */
bool cw_schedule_reloads(const cw_loaded_component *component, cw_error *error);

#endif
