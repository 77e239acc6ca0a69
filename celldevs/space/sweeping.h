/* Running a compiled sweep over a block. */
#ifndef CELLDEVS_SPACE_SWEEPING_H
#define CELLDEVS_SPACE_SWEEPING_H

#include "celldevs/space/pass.h"

/* Takes the cells that it settles out of `todo`, and schedules their changes. */
void cw_sweep_cells(cw_pass *pass, const cw_rule_runner *runner, uint64_t *todo);
/* In a narrow space: decodes all that the rules can read at these cells. */
void cw_decode_around(cw_pass *pass, const uint64_t *cells);

#endif
