#ifndef CELLDEVS_RULES_GENERATOR_GENERATOR_H
#define CELLDEVS_RULES_GENERATOR_GENERATOR_H

#include "celldevs/rules/generator/emitter.h"
#include "celldevs/rules/generator/sweep_plan.h"

/* Appends a whole C file, with the exports that runtime/scalar.h describes. False when memory runs out. */
bool cw_generate(const cw_program *program, cw_buffer *source);

/* evaluate.c: writes the cw_evaluate named evaluate_SET_0. */
void cw_generate_evaluate(cw_emitter *out, uint32_t set);

/* sweep.c: writes the cw_sweep named sweep_SET and its tabulate_SET, and completes the plan's results. */
void cw_generate_sweep(cw_emitter *out, cw_sweep_plan *plan, uint32_t set);

/* scalar.c: expressions and statements for one cell. */
extern const cw_form cw_scalar_form;
/* `destination` is C for an address. */
void cw_code_store_number(cw_emitter *out, const cw_rule_node *number, const char *destination);
void cw_code_store(cw_emitter *out, const cw_rule_node *value, const char *destination);

#endif
