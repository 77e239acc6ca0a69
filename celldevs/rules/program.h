/* The rule sets of one cell space. */
#ifndef CELLDEVS_RULES_PROGRAM_H
#define CELLDEVS_RULES_PROGRAM_H

#include "celldevs/rules/types.h"

typedef struct {
    uint32_t rule_count;
    uint32_t longest_tuple; /* written in the rules; 0 if none */
    uint32_t most_outputs;  /* of one rule */
    int64_t least_delay;    /* whole milliseconds before which no rule can publish a change under transport delay */
    bool sends, reads_positions;
    double compile_seconds; /* a rough estimate, from the size of the rules alone */
} cw_program_facts;

/* Rule sets keep the indices that they have in `sets`. */
cw_program *cw_program_parse(const cw_rule_scope *scope, const cw_rule_text *sets, uint32_t count,
                             const cw_warnings *warnings, cw_error *error);
void cw_program_destroy(cw_program *program);
cw_program_facts cw_program_facts_of(const cw_program *program);
/* Shows the constants that the rules can publish. Returns the first rule of which `take` refuses one, or that can
 * publish something that is neither a constant nor a neighbour's value, or that computes its delay; or NULL. */
const cw_location *cw_program_list_values(const cw_program *program, bool (*take)(void *user, double value),
                                          void *user);

typedef struct {
    const cw_location *where;
    const char *why;
    bool ends_sweep; /* for the rules after it too, and not only for the cells at which it holds */
} cw_slow_rule;

/* Shows each rule that leaves cells to be evaluated one by one. Returns how many there are. */
size_t cw_program_list_slow_rules(const cw_program *program, void (*show)(void *user, const cw_slow_rule *rule),
                                  void *user);
/* Fixes the width of values (see frame.h), before anything is evaluated or compiled. It is 1 at first. */
void cw_program_set_width(cw_program *program, uint32_t width);
/* One for each rule set. The array stays in place, and compiling changes its entries. */
const cw_rule_runner *cw_program_runners(const cw_program *program);
/* Where a literal stands that is spelled as `value` but, rounded to single precision, compares unequal; or NULL. */
const cw_location *cw_program_rounded_literal(const cw_program *program, double value, double tolerance);
const cw_location *cw_program_rule_location(const cw_program *program, uint32_t rule);
/* The message for CW_RULE_NONE_HOLDS or CW_RULE_FAULT, with file and line. `context` names the cell and the time. */
void cw_program_explain(const cw_program *program, uint32_t set, cw_verdict verdict, const cw_frame *frame,
                        const char *context, cw_error *error);
/* Collective: turns the programs into native code. After a failure they are still interpreted. */
bool cw_programs_compile(cw_world *world, cw_program *const *programs, size_t count, bool only_cached, cw_error *error);

#endif
