#ifndef CLI_LAB_STUDY_CURVES_H
#define CLI_LAB_STUDY_CURVES_H

#include "cli/lab/study/plan.h"

/* For the page that holds the curves. */
extern const char curves_style[];

/* A figure of the speed-up over ranks, and one over emulated LPs, each only if there are runs on several. */
void curves_print(const study_plan *plan, FILE *out);

#endif
