/* A step in which most cells of a block change is swept straight into a second plane, and its event holds only their
 * masks. When that falls due, the two planes usually just change places.
 *
 * Only a slice that cannot be undone stages or swaps, so neither needs saving. */
#ifndef CELLDEVS_SPACE_STAGING_H
#define CELLDEVS_SPACE_STAGING_H

#include "celldevs/space/pass.h"

/* The plane that this sweep should write to, or NULL if it is not to stage. */
double *cw_begin_staging(cw_pass *pass, const cw_sweep_results *results);
/* After that sweep: schedules its changes and clears them, unless they are too few. */
bool cw_stage(cw_pass *pass, int64_t delay);
/* Before anything else of the mail is emitted. True if the planes have been swapped, so that the values of its
 * CW_ENTRY_STAGED are in place. */
bool cw_swap_staged(cw_pass *pass, const cw_mailbag *mail);
void cw_visit_staged(cw_block *block, cw_state_visitor *visitor);

#endif
