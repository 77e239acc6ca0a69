#include "celldevs/rules/generator/shapes.h"

#include <math.h>

static bool same_details(const cw_rule_node *a, const cw_rule_node *b)
{
    switch (a->kind) {
    case CW_NODE_CONSTANT:
        return cw_real_equal(a->number, b->number, 0).yes && signbit(a->number) == signbit(b->number);
    case CW_NODE_TRUTH:
        return cw_real_equivalence(a->truth, b->truth).yes;
    case CW_NODE_NEIGHBOR:
        return a->neighbor == b->neighbor;
    default:
        return a->kind != CW_NODE_DRAW;
    }
}

bool cw_same_expression(const cw_rule_node *a, const cw_rule_node *b)
{
    if (a->kind != b->kind || a->index != b->index || !same_details(a, b))
        return false;
    for (a = a->operands, b = b->operands; a && b; a = a->next, b = b->next)
        if (a->joiner != b->joiner || !cw_same_expression(a, b))
            return false;
    return !a && !b;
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
