/* The comparisons that a sweep works out once for each cell, however many rules and neighbours ask about it (see
 * runtime/words.h). Such a comparison reads one cell only. */
#ifndef CELLDEVS_RULES_GENERATOR_TABLES_H
#define CELLDEVS_RULES_GENERATOR_TABLES_H

#include "celldevs/rules/generator/emitter.h"
#include "celldevs/rules/generator/sweep_plan.h"

enum { CW_MOST_PREDICATES = CW_MOST_TABLES / 2, CW_MOST_CANDIDATES = 256 };

typedef struct {
    const cw_rule_node *node; /* a comparison, or a count that stands for the equality that it tests */
    uint32_t uses;
    bool counted, reads_variables;
    uint32_t table[2]; /* for being false, and true: from 1, or 0 until something reads it */
} cw_predicate;

typedef struct {
    cw_predicate predicates[CW_MOST_CANDIDATES];
    uint32_t count, tables;
} cw_tables;

void cw_choose_tables(cw_tables *tables, const cw_program *program, const cw_sweep_plan *plan, uint32_t least_uses);
/* For a comparison or a count; NULL if it has no table. */
cw_predicate *cw_find_predicate(cw_tables *tables, const cw_rule_node *node);
/* The number of the table that says where the predicate has that truth value. */
uint32_t cw_table_for(cw_tables *tables, cw_predicate *predicate, bool wanted);
/* Writes an expression for the cells of the word at which the comparison has that truth value. */
void cw_code_lookup(cw_emitter *out, cw_tables *tables, const cw_rule_node *comparison, bool wanted);
/* Writes the function tabulate_SET, which fills the tables that were read. */
void cw_generate_tabulation(cw_emitter *out, const cw_tables *tables, uint32_t set);

#endif
