/* Writes expressions as C. Node N leaves its result in a variable vN. Only numbers that the parser computed and names
 * from our own tables are written, never the user's text. */
#ifndef CELLDEVS_RULES_GENERATOR_EMITTER_H
#define CELLDEVS_RULES_GENERATOR_EMITTER_H

#include "celldevs/rules/tree.h"

#define CW_KEPT_COUNTS 16

typedef struct cw_emitter cw_emitter;

/* Code for one cell and code for vectors of cells differ in these. */
typedef struct {
    const char *real;      /* the type of a number, and the prefix of its operations */
    const char *splat;     /* goes before a double in parentheses */
    const char *load;      /* goes before an address in parentheses */
    const char *each_cell; /* goes before a call back, which ends with a parenthesis more */
    const char *all_cells; /* the same before a condition that must hold for every cell that matters */
    const char *cell;      /* in a call back, the cell */
    const char *lane;      /* in a call back, follows a variable */
    bool has_positions;    /* it reads cellPos without a call back */
    /* As cw_code_node, for the nodes that that does not know, and for hoisted ones. */
    double (*emit)(cw_emitter *out, const cw_rule_node *node);
} cw_form;

struct cw_emitter {
    cw_buffer *source;
    bool out_of_memory;
    const cw_program *program;
    uint32_t labels;
    /* Of the function being written. */
    const cw_form *form;
    const cw_rule_node *kept_counts[CW_KEPT_COUNTS];
    uint32_t kept_count, counts_written;
    bool *hoisted;    /* in a sweep, by node: it was worked out for the whole word, before the lanes */
    const char *bits; /* in a sweep, the type of a mask, and the prefix of its operations */
    const cw_rule_node *statements, *statement; /* in a sweep: of the action being written, and the one reached */
    bool has_lane_loop;
    bool reads_own_cell; /* in place of any neighbour */
};

/* A number as C, written by its bits so that neither rounding nor the locale can alter it. */
typedef struct {
    char text[48];
} cw_literal;

cw_literal cw_literal_of(double number);
void cw_code(cw_emitter *out, const char *format, ...) CW_PRINTF(2);
uint32_t cw_code_id(const cw_emitter *out, const cw_rule_node *node);
bool cw_is_hoisted(const cw_emitter *out, const cw_rule_node *node);
/* Declares what expressions use of `frame`, but for `offsets`, at the top of a function. */
void cw_code_begin_function(cw_emitter *out, const cw_form *form);
/* Declares what they use of `cell`. */
void cw_code_begin_cell(cw_emitter *out);
/* Returns a bound on a number's magnitude, which is infinite if the number may be. */
double cw_code_node(cw_emitter *out, const cw_rule_node *node);
/* Writes the address of a neighbour's value, a variable or a broadcast. */
void cw_code_address(cw_emitter *out, const cw_rule_node *node);
/* The operation of runtime/operations.h for a comparison or a logical operator. */
const char *cw_operation_name(cw_operator joiner);

#endif
