#include "celldevs/rules/generator/sweep_plan.h"

#include "celldevs/rules/effects.h"
#include "celldevs/rules/generator/shapes.h"

/* A compiler's time grows faster than the length of a function. */
enum { MOST_NODES = 3000, MOST_NODES_ASKED_TWICE = 400 };

static const char *obstacle_in(const cw_rule_node *node)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next) {
        const char *obstacle = obstacle_in(operand);
        if (obstacle)
            return obstacle;
    }
    switch (node->kind) {
    case CW_NODE_SEND:
        return "it sends to an output port";
    case CW_NODE_INPUT:
        return "it reads an input port";
    case CW_NODE_ELEMENT:
        return "it takes an element of a tuple";
    case CW_NODE_UNKNOWN:
        return "it names a neighbour, port or variable that the space lacks";
    default:
        return node->traits & CW_MAY_FAULT ? "it gives cellPos something other than the number of a dimension" : NULL;
    }
}

const char *cw_condition_obstacle(const cw_program *program, const cw_rule *rule, size_t *nodes)
{
    if (program->width > 1)
        return "the space's values may be tuples";
    if ((*nodes += cw_rule_size(rule)) > MOST_NODES)
        return "the rules up to it are too long to be compiled as one loop";
    return obstacle_in(rule->condition);
}

const char *cw_action_obstacle(const cw_rule *rule)
{
    bool written[CW_MAX_PLANES] = {false};
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
        const char *obstacle = obstacle_in(statement);
        if (obstacle)
            return obstacle;
        /* Those are two changes, which one bit cannot tell. */
        if (statement->kind == CW_NODE_OUTPUT && written[statement->index])
            return "it gives one port two values";
        if (statement->kind == CW_NODE_OUTPUT)
            written[statement->index] = true;
    }
    if (rule->delay->kind == CW_NODE_CONSTANT && cw_rule_fixed_delay(rule) < 0)
        return "its delay is undefined, negative or too long";
    return obstacle_in(rule->delay);
}

static uint32_t find_delay(const cw_sweep_results *results, int64_t ms)
{
    uint32_t found = 0;
    while (found < results->delay_count && results->delays[found] != ms)
        found++;
    return found;
}

uint32_t cw_delay_class(const cw_sweep_results *results, const cw_rule *rule)
{
    const uint32_t own = find_delay(results, cw_rule_fixed_delay(rule));
    return own < results->delay_count ? own : find_delay(results, CW_VARYING_DELAY);
}

/* The last place is kept for the class that takes any delay. */
static void list_delay(cw_sweep_results *results, int64_t ms)
{
    if (find_delay(results, ms) == results->delay_count && results->delay_count + 1 >= CW_MOST_DELAYS)
        ms = CW_VARYING_DELAY;
    if (find_delay(results, ms) == results->delay_count)
        results->delays[results->delay_count++] = ms;
}

static bool is_constant(const cw_rule *rule, const cw_rule_node *statement)
{
    return statement->operands->kind == CW_NODE_CONSTANT && cw_rule_fixed_delay(rule) >= 0;
}

uint32_t cw_constant_class(const cw_sweep_results *results, const cw_rule *rule, const cw_rule_node *statement)
{
    uint32_t found = is_constant(rule, statement) ? 0 : results->constant_count;
    for (; found < results->constant_count; found++) {
        const cw_constant_output *known = &results->constants[found];
        if (known->port == statement->index && known->delay == cw_rule_fixed_delay(rule) &&
            cw_same_expression(&(cw_rule_node){CW_NODE_CONSTANT, .number = known->value}, statement->operands))
            break;
    }
    return found;
}

static void list_output(cw_sweep_plan *plan, const cw_rule *rule, const cw_rule_node *statement)
{
    cw_sweep_results *results = &plan->results;
    list_delay(results, cw_rule_fixed_delay(rule));
    if (cw_constant_class(results, rule, statement) < results->constant_count)
        return;
    if (is_constant(rule, statement) && results->constant_count < CW_MOST_CONSTANTS)
        results->constants[results->constant_count++] =
            (cw_constant_output){statement->operands->number, cw_rule_fixed_delay(rule), statement->index};
    else
        plan->computes[statement->index] = results->computes = true;
}

/* Unless the set is random, each condition must be asked again whether it is false. */
static bool may_find_undecided(const cw_rule_set *set, const cw_sweep_plan *plan)
{
    if (set->otherwise || plan->end != set->end || plan->end == plan->first || cw_has_catch_all(set))
        return false;
    size_t nodes = 0;
    for (const cw_rule *rule = plan->first; rule < plan->end; rule++)
        nodes += cw_expression_size(rule->condition);
    return set->random || nodes <= MOST_NODES_ASKED_TWICE;
}

cw_sweep_plan cw_plan_sweep(const cw_rule_set *set)
{
    const cw_space_type *space = set->program->scope.space;
    const cw_rule *end = cw_reachable_end(set);
    cw_sweep_plan plan = {.first = set->rules, .end = set->rules};
    size_t nodes = 0;
    for (const cw_rule *rule = set->rules; rule < end && !cw_condition_obstacle(set->program, rule, &nodes); rule++) {
        if (cw_action_obstacle(rule))
            continue;
        plan.end = rule + 1;
        for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
            if (cw_statement_may_publish(space, statement, space->delay))
                list_output(&plan, rule, statement);
    }
    plan.results.finds_undecided = may_find_undecided(set, &plan);
    plan.random = set->random;
    return plan;
}
