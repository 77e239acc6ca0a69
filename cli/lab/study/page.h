#ifndef CLI_LAB_STUDY_PAGE_H
#define CLI_LAB_STUDY_PAGE_H

#include "cli/lab/study/plan.h"

#define STUDY_PAGE_OPENING "<!DOCTYPE html>"

/* The report: one HTML page that needs no script and no other file. */
void study_print_page(const study_plan *plan, FILE *out);

#endif
