/* Random rules and cell values for the rig, rich in awkward numbers. */
#ifndef TESTS_CELLDEVS_RULES_RANDOM_RULES_H
#define TESTS_CELLDEVS_RULES_RANDOM_RULES_H

#include "tests/celldevs/rules/rig.h"

uint32_t draw_below(cw_random *random, uint32_t limit);
/* Only wild rules send, read inputs or name what does not exist. */
typedef enum { WILD_RULES, TAME_RULES, REPETITIVE_RULES } rule_style;

void draw_rule_set(cw_random *random, uint32_t width, rule_style style, cw_buffer *text);
void draw_values(cw_random *random, const rig *block, double *values, size_t count);

#endif
