/* The figures that a study reports for each combination. */
#ifndef CLI_LAB_STUDY_METRIC_H
#define CLI_LAB_STUDY_METRIC_H

#include "cli/lab/study/plan.h"

typedef enum { UNIT_COUNT, UNIT_SECONDS, UNIT_BYTES, UNIT_SPEED_UP } metric_unit;

typedef enum { STATISTIC, MEASURED_SPEED_UP, PROJECTED_SPEED_UP, SPEED_UP_BOUND } metric_source;

typedef struct {
    const char *column; /* in the CSV */
    const char *key;    /* in a run's statistics; for a measured speed-up, of the time that is compared */
    metric_unit unit;
    const char *title, *explanation; /* of its plot; NULL for none */
    metric_source source;
} metric;

/* Ended by one with no column. */
extern const metric metrics[];

const metric *metric_named(const char *column);
/* A value for each run. Empty if the combination failed or has no such figure. */
sample metric_sample(const metric *figure, const study_plan *plan, const combination *row);
spread metric_spread(const metric *figure, const study_plan *plan, const combination *row);

enum { QUANTITY_TEXT = 32 };
/* Three digits and a unit, or "-" for NaN. Returns `text`. */
const char *quantity_format(double value, metric_unit unit, char text[QUANTITY_TEXT]);

#endif
