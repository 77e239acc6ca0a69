#include "celldevs/rules/conflicts.h"

#include <math.h>
#include <stdlib.h>

#include "celldevs/rules/interpreter.h"

typedef struct {
    const cw_program *program;
    cw_frame *frame; /* muted */
    ptrdiff_t cell;
} trial;

static double *variable_of(const trial *attempt, uint32_t variable)
{
    return attempt->frame->variables +
           (variable * attempt->frame->plane_size + attempt->cell) * attempt->program->width;
}

/* What a rule would do, as a row of values: its delay, what each port would show, and each variable. */
static void try_rule(const trial *attempt, const cw_rule *rule, uint32_t port_count, double *result)
{
    const cw_program *program = attempt->program;
    cw_frame *frame = attempt->frame;
    const ptrdiff_t width = program->width;
    const uint32_t variable_count = cw_names_length(program->scope.space->variables);
    double *ports = result + width, *variables = ports + port_count * width;
    for (uint32_t i = 0; i < variable_count; i++)
        cw_value_copy(variables + i * width, variable_of(attempt, i), width);
    cw_interpret_action(program, rule, frame, attempt->cell);
    cw_value_set(result, width, trunc(frame->delay));
    for (uint32_t i = 0; i < port_count; i++)
        cw_value_copy(ports + i * width, frame->planes + (i * frame->plane_size + attempt->cell) * width, width);
    for (uint32_t i = 0; i < frame->output_count; i++)
        cw_value_copy(ports + frame->output_ports[i] * width, frame->output_values + i * width, width);
    for (uint32_t i = 0; i < variable_count; i++) {
        double old[width];
        cw_value_copy(old, variables + i * width, width);
        cw_value_copy(variables + i * width, variable_of(attempt, i), width);
        cw_value_copy(variable_of(attempt, i), old, width);
    }
}

static void compare_rules(const trial *attempt, const cw_rule *first, const cw_rule *second)
{
    const cw_program *program = attempt->program;
    const cw_space_type *space = program->scope.space;
    const uint32_t port_count = 1 + cw_names_length(space->ports);
    const size_t size = (size_t)(1 + port_count + cw_names_length(space->variables)) * program->width;
    double *results = calloc(2 * size, sizeof *results);
    if (!results) {
        cw_fault(attempt->frame, cw_rule_number(program, second), CW_FAULT_NO_MEMORY);
        return;
    }
    try_rule(attempt, second, port_count, results + size);
    try_rule(attempt, first, port_count, results);
    for (size_t i = 0; i < size; i += program->width)
        if (!cw_value_equal(results + i, results + size + i, program->width, space->tolerance))
            cw_fault(attempt->frame, cw_rule_number(program, second), CW_FAULT_CONFLICT);
    free(results);
}

/* True if a rule of the set holds. In a random set, several may. */
static bool check_set(const trial *attempt, const cw_rule_set *set)
{
    const cw_rule *first = NULL;
    for (const cw_rule *rule = set->rules; rule < set->end && !attempt->frame->fault; rule++) {
        if (!cw_interpret_condition(set->program, rule, attempt->frame, attempt->cell).yes)
            continue;
        if (!first)
            first = rule;
        else if (!set->random)
            compare_rules(attempt, first, rule);
    }
    return first;
}

static cw_verdict check_chain(const void *code, cw_frame *frame, ptrdiff_t cell)
{
    const cw_rule_set *set = code;
    const trial attempt = {set->program, frame, cell};
    frame->fault = 0;
    while (set && !check_set(&attempt, set))
        set = set->otherwise;
    return frame->fault ? CW_RULE_FAULT : CW_RULE_FIRED;
}

cw_verdict cw_interpret_without_conflicts(const void *code, cw_frame *frame, ptrdiff_t cell)
{
    if (cw_evaluate_muted(check_chain, code, frame, cell) == CW_RULE_FAULT)
        return CW_RULE_FAULT;
    return cw_interpret(code, frame, cell);
}
