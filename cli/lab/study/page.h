#ifndef CLI_LAB_STUDY_PAGE_H
#define CLI_LAB_STUDY_PAGE_H

#include "cli/lab/study/plan.h"

/* The report: one HTML page that needs no script and no other file. */
void study_print_page(const study_plan *plan, FILE *out);

#endif
