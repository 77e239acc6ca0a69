#include "celldevs/rules/syntax/traps.h"

#include "celldevs/rules/effects.h"
#include "celldevs/rules/syntax/names.h"

typedef struct {
    const cw_rule_node *first;
    uint32_t count;
} finding;

static void note(finding *found, const cw_rule_node *node)
{
    if (!found->count++)
        found->first = node;
}

static void warn(const cw_rule_set *set, const cw_warnings *warnings, finding found, const char *trap, const char *mend)
{
    cw_error others = {""};
    if (found.count > 1)
        cw_error_set(&others, " (and %u more like it in [%s])", found.count - 1, set->name);
    cw_warn_at(warnings, &found.first->token->where, "%s%s\n%s", trap, others.message, mend);
}

/* `a and b or c` groups as it would in C, but `a or b and c` does not. */
static bool has_and_after_or(const cw_rule_node *chain)
{
    bool after_or = false;
    for (const cw_rule_node *operand = chain->operands->next; operand; operand = operand->next) {
        if (after_or && operand->joiner == CW_AND)
            return true;
        after_or |= operand->joiner == CW_OR;
    }
    return false;
}

void cw_warn_of_traps(const cw_rule_set *set, const cw_warnings *warnings)
{
    finding mixed = {0}, unknown[CW_UNKNOWN_KINDS] = {{0}};
    for (const cw_rule_node *node = set->nodes; node < set->nodes_end; node++) {
        if (node->kind == CW_NODE_LOGIC && has_and_after_or(node))
            note(&mixed, node);
        if (node->kind == CW_NODE_UNKNOWN)
            note(&unknown[node->index], node);
    }
    if (mixed.count)
        warn(set, warnings, mixed,
             "'and' is mixed with 'or' without parentheses: 'a or b and c' means '(a or b) and c'",
             "Add parentheses to say which grouping you mean.");
    for (size_t kind = 0; kind < CW_UNKNOWN_KINDS; kind++) {
        cw_error text;
        if (unknown[kind].count)
            warn(set, warnings, unknown[kind], cw_describe_unknown(&set->program->scope, unknown[kind].first, &text),
                 "The run stops with an error if a cell evaluates this.");
    }
    if (!set->otherwise && !cw_has_catch_all(set))
        cw_warn_at(warnings, &set->where,
                   "[%s] has no catch-all rule\nThe run stops with an error if every condition is false for a cell. "
                   "End the rules with one whose condition is { t }.",
                   set->name);
}
