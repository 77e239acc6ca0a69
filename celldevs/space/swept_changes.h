/* Scheduling the changes that a sweep has found, a word at a time where nothing needs to see single cells. */
#ifndef CELLDEVS_SPACE_SWEPT_CHANGES_H
#define CELLDEVS_SPACE_SWEPT_CHANGES_H

#include "celldevs/space/pass.h"

/* Takes them from the frame, and clears that. */
void cw_schedule_swept(cw_pass *pass, const cw_sweep_results *results);

#endif
