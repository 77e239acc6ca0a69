#ifndef CLI_LAB_STUDY_PLOT_H
#define CLI_LAB_STUDY_PLOT_H

#include "cli/lab/study/metric.h"

/* For the page that holds the plots. */
extern const char plot_style[];

/* A figure with an SVG bar for each combination; nothing if none has this metric. */
void plot_print(const metric *figure, const study_plan *plan, FILE *out);

#endif
