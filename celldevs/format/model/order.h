/* Chooses the order of simultaneous events, and reads the key `select` if that is the classic one. */
#ifndef CELLDEVS_FORMAT_MODEL_ORDER_H
#define CELLDEVS_FORMAT_MODEL_ORDER_H

#include "celldevs/format/project.h"

/* Once all components are loaded. */
bool cw_load_order(cw_project *project, cw_error *error);

#endif
