/* What the loader and the engine need to know of a whole program. */
#include "celldevs/rules/effects.h"
#include "celldevs/rules/generator/sweep_plan.h"
#include "celldevs/rules/program.h"

/* Fitted to GCC on models of 10 to 7,000 nodes. */
#define COMPILER_START_SECONDS 0.2
#define SECONDS_PER_NODE 0.001

static uint32_t output_count(const cw_rule *rule)
{
    uint32_t count = 0;
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        count += statement->kind == CW_NODE_OUTPUT;
    return count;
}

cw_program_facts cw_program_facts_of(const cw_program *program)
{
    cw_program_facts facts = {.rule_count = program->rule_count,
                              .least_delay = INT32_MAX,
                              .compile_seconds = COMPILER_START_SECONDS + SECONDS_PER_NODE * program->node_count};
    for (const cw_rule_node *node = program->nodes; node < program->nodes + program->node_count; node++) {
        facts.sends |= node->kind == CW_NODE_SEND;
        facts.reads_positions |= node->kind == CW_NODE_POSITION;
        if (node->kind == CW_NODE_TUPLE && node->index > facts.longest_tuple)
            facts.longest_tuple = node->index;
    }
    for (const cw_rule *rule = program->rules; rule < program->rules + program->rule_count; rule++) {
        const uint32_t outputs = output_count(rule);
        const int64_t delay = cw_rule_fixed_delay(rule);
        if (outputs > facts.most_outputs)
            facts.most_outputs = outputs;
        if (delay < facts.least_delay && cw_rule_may_publish(program->scope.space, rule, CW_TRANSPORT))
            facts.least_delay = delay < 0 ? 0 : delay;
    }
    return facts;
}

static bool list_values(const cw_rule_node *node, bool (*take)(void *user, double value), void *user)
{
    if (node->kind != CW_NODE_CHOICE)
        return node->kind == CW_NODE_NEIGHBOR ||
               (node->kind == CW_NODE_CONSTANT && take(user, cw_real_canonical(node->number)));
    for (const cw_rule_node *branch = node->operands->next; branch; branch = branch->next)
        if (!list_values(branch, take, user))
            return false;
    return true;
}

const cw_location *cw_program_list_values(const cw_program *program, bool (*take)(void *user, double value), void *user)
{
    for (const cw_rule *rule = program->rules; rule < program->rules + program->rule_count; rule++)
        for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
            if (cw_statement_may_publish(program->scope.space, statement, CW_TRANSPORT) &&
                (cw_rule_fixed_delay(rule) < 0 || !list_values(statement->operands, take, user)))
                return &rule->token->where;
    return NULL;
}

size_t cw_program_list_slow_rules(const cw_program *program, void (*show)(void *user, const cw_slow_rule *rule),
                                  void *user)
{
    size_t count = 0;
    for (const cw_rule_set *set = program->sets; set < program->sets + program->set_count; set++) {
        const char *ending = NULL;
        size_t nodes = 0;
        for (const cw_rule *rule = set->rules; !set->handles_input && !ending && rule < cw_reachable_end(set); rule++) {
            ending = cw_condition_obstacle(program, rule, &nodes);
            const char *why = ending ? ending : cw_action_obstacle(rule);
            if (why)
                show(user, &(cw_slow_rule){&rule->token->where, why, ending != NULL});
            count += why != NULL;
        }
    }
    return count;
}
