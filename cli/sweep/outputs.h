/* The files of a sweep, which rank 0 makes from the journal. */
#ifndef CLI_SWEEP_OUTPUTS_H
#define CLI_SWEEP_OUTPUTS_H

#include "cli/sweep/cell_sums.h"
#include "cli/sweep/combination.h"
#include "cli/sweep/survey.h"

/* Of a sweep that is not finished, only the table of members: a mean over the quickest members would be biased. One
 * file that cannot be written does not cost the others. */
bool sweep_outputs_write(const sweep_survey *survey, const combination_loader *model, cell_sums *sums, bool finished,
                         cw_error *error);

#endif
