/* What a program is made from, and what runs it. */
#ifndef CELLDEVS_RULES_TYPES_H
#define CELLDEVS_RULES_TYPES_H

#include <cellwarp/celldevs.h>

#include "celldevs/format/diagnostic.h"
#include "celldevs/rules/frame.h"

typedef struct {
    const char *name; /* in lower case */
    double value;
    bool is_read; /* set when a rule is found to name it */
} cw_named_constant;

/* What names in the rules refer to. It must outlive the program. */
typedef struct {
    const cw_space_type *space;
    const char *const *inputs, *const *outputs; /* names of linked cell ports, NULL-ended */
    bool check_conflicts;                       /* two true rules with different results are a fault */
    cw_named_constant *constants;               /* ended by one with no name, or NULL */
} cw_rule_scope;

typedef struct {
    const char *name;
    cw_location where;
    const cw_word *words; /* of all its `rule` keys */
    size_t word_count;
    bool handles_input; /* named by portInTransition, or reached from such a set through `else` */
    int32_t otherwise;  /* the set that `else` names, or -1; the chain has no cycle */
} cw_rule_text;

typedef struct {
    cw_evaluate *evaluate; /* follows `else` */
    const void *code;
    cw_tabulate *tabulate; /* these three may be NULL */
    cw_sweep *sweep;
    const cw_sweep_results *results;
} cw_rule_runner;

typedef struct cw_program cw_program;

#endif
