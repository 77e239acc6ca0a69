/* Mean curves with their confidence bands, as SVG. */
#ifndef CLI_SWEEP_CHART_H
#define CLI_SWEEP_CHART_H

#include "cli/sweep/mean_series.h"

typedef struct {
    const mean_series *means;
    size_t track, column;
    char label[VALUE_TEXT];
    uint32_t colour; /* 0xRRGGBB */
} curve;

typedef struct {
    double least, most;
} curve_range;

/* Of its mean; `?` if it has none. */
curve_range curve_range_of(const curve *line);
/* A figure with a legend. The curves have the same times. */
void chart_print(const char *title, const curve *curves, size_t count, FILE *out);

#endif
