/* The section [constants], whose keys give names to numbers in rules. */
#ifndef CELLDEVS_FORMAT_MODEL_CONSTANTS_H
#define CELLDEVS_FORMAT_MODEL_CONSTANTS_H

#include "celldevs/format/project.h"

/* Before any rules are read. */
bool cw_load_constants(cw_project *project, cw_error *error);
/* After all of them: warns of a constant that no rule reads. One from the command line is an error. */
bool cw_review_constants(cw_project *project, cw_error *error);

#endif
