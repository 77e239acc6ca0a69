#ifndef CLI_SWEEP_MEMBER_TABLE_H
#define CLI_SWEEP_MEMBER_TABLE_H

#include "cli/sweep/survey.h"

/* The CSV with a row for each finished member. */
bool member_table_print(const sweep_survey *survey, FILE *out, cw_error *error);

#endif
