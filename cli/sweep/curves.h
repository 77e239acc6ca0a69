#ifndef CLI_SWEEP_CURVES_H
#define CLI_SWEEP_CURVES_H

#include "cli/sweep/survey.h"

/* NULL if the value has no name. */
const cw_value_class *class_of_value(const cw_port_look *look, double value);
/* Chooses and prints the report's charts. The project gives the names of values. */
bool mean_curves_print(const sweep_survey *survey, cw_project *project, FILE *out, cw_error *error);

#endif
