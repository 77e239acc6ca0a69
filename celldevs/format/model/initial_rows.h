/* The keys initialRow and initialRowValue. */
#ifndef CELLDEVS_FORMAT_MODEL_INITIAL_ROWS_H
#define CELLDEVS_FORMAT_MODEL_INITIAL_ROWS_H

#include "celldevs/format/project.h"

bool cw_load_initial_rows(cw_loaded_space *space, cw_error *error);
void cw_apply_initial_rows(const cw_loaded_space *space, cw_space *target);

#endif
