/* The page of a finished sweep. It needs no other file, and says nothing of the machine or the ranks. */
#ifndef CLI_SWEEP_REPORT_H
#define CLI_SWEEP_REPORT_H

#include "cli/sweep/cell_sums.h"
#include "cli/sweep/combination.h"
#include "cli/sweep/survey.h"

bool sweep_report_print(const sweep_survey *survey, const combination_loader *model, cell_sums *sums, FILE *out,
                        cw_error *error);

#endif
