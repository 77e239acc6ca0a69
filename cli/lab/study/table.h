/* A study as rows of text. */
#ifndef CLI_LAB_STUDY_TABLE_H
#define CLI_LAB_STUDY_TABLE_H

#include "cli/lab/study/metric.h"

#define STUDY_CSV_OPENING "combination,"

/* The columns of the short tables on the terminal and in the report. */
typedef struct {
    const char *heading, *metric;
} summary_column;

enum { MOST_SUMMARY_COLUMNS = 12 };

/* Those that some combination has a figure for, ended by one with no heading. */
void summary_columns(const study_plan *plan, summary_column columns[MOST_SUMMARY_COLUMNS]);
/* With its mark of noise. */
const char *summary_cell(const summary_column *column, const study_plan *plan, const combination *row,
                         char text[QUANTITY_TEXT]);
void study_print_summary(const study_plan *plan, FILE *out);
void study_print_csv(const study_plan *plan, FILE *out);

#endif
