/* Which differences between combinations a study cannot tell from the scatter of their runs. */
#ifndef CLI_LAB_STUDY_NOISE_H
#define CLI_LAB_STUDY_NOISE_H

#include "cli/lab/study/metric.h"

#define NOISE_LEGEND "~ within the noise of the sequential run; = within the noise of the fastest on as many processors"

/* For a measured speed-up. */
bool is_like_sequential(const metric *figure, const study_plan *plan, const combination *row);
/* The fastest of the combinations on as many ranks or emulated LPs, if this one is within its noise; else NULL. */
const combination *tied_with(const study_plan *plan, const combination *row);
/* What follows the figure in a table or a plot: "~", "=" or "". */
const char *noise_mark(const metric *figure, const study_plan *plan, const combination *row);

#endif
