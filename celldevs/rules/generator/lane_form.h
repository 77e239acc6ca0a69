/* Expressions on a group of cells, one in each lane of a vector. `live` has the lanes that matter, and `shift` is where
 * the group starts in its word. */
#ifndef CELLDEVS_RULES_GENERATOR_LANE_FORM_H
#define CELLDEVS_RULES_GENERATOR_LANE_FORM_H

#include "celldevs/rules/generator/emitter.h"

extern const cw_form cw_lane_form;

#endif
