#include "celldevs/rules/generator/shapes.h"

#include <math.h>

static bool same_details(const cw_rule_node *a, const cw_rule_node *b, bool any_neighbor)
{
    switch (a->kind) {
    case CW_NODE_CONSTANT:
        return cw_real_equal(a->number, b->number, 0).yes && signbit(a->number) == signbit(b->number);
    case CW_NODE_TRUTH:
        return cw_real_equivalence(a->truth, b->truth).yes;
    case CW_NODE_NEIGHBOR:
        return any_neighbor || a->neighbor == b->neighbor;
    default:
        return a->kind != CW_NODE_DRAW;
    }
}

static bool are_same(const cw_rule_node *a, const cw_rule_node *b, bool any_neighbor)
{
    if (a->kind != b->kind || a->index != b->index || !same_details(a, b, any_neighbor))
        return false;
    for (a = a->operands, b = b->operands; a && b; a = a->next, b = b->next)
        if (a->joiner != b->joiner || !are_same(a, b, any_neighbor))
            return false;
    return !a && !b;
}

bool cw_same_expression(const cw_rule_node *a, const cw_rule_node *b)
{
    return are_same(a, b, false);
}

bool cw_same_at_any_neighbor(const cw_rule_node *a, const cw_rule_node *b)
{
    return are_same(a, b, true);
}

bool cw_has_constant_operands(const cw_rule_node *node)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        if (operand->kind != CW_NODE_CONSTANT)
            return false;
    return true;
}

bool cw_has_one_outcome(const cw_rule_node *choice)
{
    const cw_rule_node *first = choice->operands->next;
    for (const cw_rule_node *branch = first->next; branch; branch = branch->next)
        if (!cw_same_expression(first, branch))
            return false;
    return true;
}

static size_t list_size(const cw_rule_node *first)
{
    size_t size = 0;
    for (const cw_rule_node *node = first; node; node = node->next)
        size += cw_expression_size(node);
    return size;
}

size_t cw_expression_size(const cw_rule_node *node)
{
    return 1 + list_size(node->operands);
}

size_t cw_rule_size(const cw_rule *rule)
{
    return cw_expression_size(rule->condition) + cw_expression_size(rule->delay) + list_size(rule->statements);
}

/* Where values may be tuples, any that is read as a number may fault. */
bool cw_is_harmless(const cw_program *program, const cw_rule_node *node)
{
    return program->width == 1 && !(node->traits & (CW_SENDS | CW_MAY_FAULT));
}

bool cw_is_plain_logic(const cw_program *program, const cw_rule_node *node, bool with_or)
{
    if (node->kind != CW_NODE_LOGIC || !cw_is_harmless(program, node))
        return false;
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        if (operand->joiner != CW_AND && !(with_or && operand->joiner == CW_OR))
            return false;
    return true;
}

const cw_rule_node *cw_conjuncts(const cw_program *program, const cw_rule *rule)
{
    return cw_is_plain_logic(program, rule->condition, false) ? rule->condition->operands : rule->condition;
}
