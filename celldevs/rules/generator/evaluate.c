/* A rule set as a function of one cell. Conditions become jumps. */
#include "celldevs/rules/generator/generator.h"

#include <stdio.h>

#include "celldevs/rules/effects.h"
#include "celldevs/rules/functions/functions.h"
#include "celldevs/rules/generator/shapes.h"

/* A long set is cut into parts, each a function that ends by calling the next, since a compiler's time grows faster
 * than the length of a function. */
enum { PART_RULES = 64, PART_NODES = 1000 };

typedef struct {
    const cw_rule *rules;
    uint32_t count;
    uint32_t first_label;        /* each rule has one, and so has the end */
    uint32_t shared[PART_RULES]; /* leading conjuncts that are also those of the rule before */
} part;

typedef struct {
    uint32_t met, missed;
} targets;

static uint32_t new_labels(cw_emitter *out, uint32_t count)
{
    const uint32_t first = out->labels;
    out->labels += count;
    return first;
}

static void emit_jump(cw_emitter *out, const cw_rule_node *condition, bool wanted, targets to);

/* Only one truth value is asked about, so the other two need not be told apart. An operand that meets it leads to the
 * next operand that could still undo that, and one that misses it to the next that could still achieve it. */
static void emit_chain_jump(cw_emitter *out, const cw_rule_node *chain, bool wanted, targets to)
{
    const cw_operator undoing = wanted ? CW_AND : CW_OR;
    targets next = {new_labels(out, 1), new_labels(out, 1)};
    for (const cw_rule_node *operand = chain->operands; operand; operand = operand->next) {
        if (operand != chain->operands) {
            uint32_t *entry = operand->joiner == undoing ? &next.met : &next.missed;
            cw_code(out, "l%u:;\n", *entry);
            *entry = new_labels(out, 1);
        }
        emit_jump(out, operand, wanted, next);
    }
    cw_code(out, "l%u: goto l%u;\nl%u: goto l%u;\n", next.met, to.met, next.missed, to.missed);
}

/* Jumps according to whether the condition has the `wanted` truth value. */
static void emit_jump(cw_emitter *out, const cw_rule_node *condition, bool wanted, targets to)
{
    if (condition->kind == CW_NODE_NOT) {
        emit_jump(out, condition->operands, !wanted, to);
    } else if (cw_is_plain_logic(out->program, condition, true)) {
        emit_chain_jump(out, condition, wanted, to);
    } else {
        cw_code_node(out, condition);
        if (!cw_is_harmless(out->program, condition))
            cw_code(out, "if (frame->fault) return CW_RULE_FAULT;\n");
        cw_code(out, "if (v%u.%s) goto l%u; else goto l%u;\n", cw_code_id(out, condition), wanted ? "yes" : "no",
                to.met, to.missed);
    }
}

static bool action_is_harmless(const cw_program *program, const cw_rule *rule)
{
    bool harmless = cw_is_harmless(program, rule->delay);
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        harmless &= cw_is_harmless(program, statement);
    return harmless;
}

/* Of a rule that only gives the first port a number: its delay is drawn, and is never undefined. */
static bool draws_delay_for_one_value(const cw_program *program, const cw_rule *rule)
{
    const cw_rule_node *delay = rule->delay, *output = rule->statements;
    if (delay->kind != CW_NODE_DRAW || !cw_has_constant_operands(delay) || !action_is_harmless(program, rule) ||
        !output || output->next || output->kind != CW_NODE_OUTPUT || output->index)
        return false;
    const cw_rule_node *first = delay->operands, *second = first ? first->next : NULL;
    return cw_distribution_is_defined(delay->index, first ? first->number : 0, second ? second->number : 0);
}

static void emit_action(cw_emitter *out, const cw_rule *rule)
{
    cw_code(out, "frame->rule = %u;\n", cw_rule_number(out->program, rule));
    const bool delay_last = draws_delay_for_one_value(out->program, rule);
    if (!delay_last)
        cw_code_store_number(out, rule->delay, "&frame->delay");
    uint32_t outputs = 0;
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
        char destination[64];
        if (statement->kind == CW_NODE_OUTPUT) {
            cw_code(out, "frame->output_ports[%u] = %u;\n", outputs, statement->index);
            snprintf(destination, sizeof destination, "frame->output_values + %u * WIDTH", outputs++);
            cw_code_store(out, statement->operands, destination);
        } else if (statement->kind == CW_NODE_ASSIGNMENT) {
            snprintf(destination, sizeof destination, "variables + (%u * size + cell) * WIDTH", statement->index);
            cw_code_store(out, statement->operands, destination);
        } else {
            cw_code_node(out, statement);
        }
    }
    if (delay_last) {
        cw_code(out,
                "if (frame->skips_idle_delays && *frame->output_values == frame->reference[cell]) frame->delay = 0;\n"
                "else {\n");
        cw_code_store_number(out, rule->delay, "&frame->delay");
        cw_code(out, "}\n");
    }
    cw_code(out, "frame->output_count = %u;\nreturn %sCW_RULE_FIRED;\n", outputs,
            action_is_harmless(out->program, rule) ? "" : "frame->fault ? CW_RULE_FAULT : ");
}

/* Rules that begin alike test what they share once: a miss skips all of them, and the later ones start after it. */
static void emit_rule(cw_emitter *out, const part *rules, uint32_t index)
{
    cw_code(out, "l%u: {\n", rules->first_label + index);
    uint32_t position = 0;
    for (const cw_rule_node *conjunct = cw_conjuncts(out->program, &rules->rules[index]); conjunct;
         conjunct = conjunct->next, position++) {
        if (position < rules->shared[index])
            continue;
        uint32_t unlike = index + 1;
        while (unlike < rules->count && rules->shared[unlike] > position)
            unlike++;
        const targets to = {new_labels(out, 1), rules->first_label + unlike};
        emit_jump(out, conjunct, true, to);
        cw_code(out, "l%u:;\n", to.met);
    }
    emit_action(out, &rules->rules[index]);
    cw_code(out, "}\n");
}

static uint32_t shared_conjuncts(const cw_program *program, const cw_rule *first, const cw_rule *second)
{
    uint32_t count = 0;
    const cw_rule_node *a = cw_conjuncts(program, first), *b = cw_conjuncts(program, second);
    for (; a && b && cw_is_harmless(program, a) && cw_same_expression(a, b); a = a->next, b = b->next)
        count++;
    return count;
}

static part take_part(cw_emitter *out, const cw_rule *first, const cw_rule *end)
{
    part taken = {.rules = first};
    size_t nodes = 0;
    for (const cw_rule *rule = first; rule < end && taken.count < PART_RULES && nodes < PART_NODES; rule++) {
        taken.shared[taken.count++] = rule == first ? 0 : shared_conjuncts(out->program, rule - 1, rule);
        nodes += cw_rule_size(rule);
    }
    taken.first_label = new_labels(out, taken.count + 1);
    return taken;
}

static void emit_part(cw_emitter *out, const part *rules)
{
    cw_code_begin_function(out, &cw_scalar_form);
    cw_code_begin_cell(out);
    cw_code(out, "const ptrdiff_t *const offsets = frame->offsets;\nframe->fault = 0;\n");
    for (uint32_t i = 0; i < rules->count; i++)
        emit_rule(out, rules, i);
    cw_code(out, "l%u:;\n", rules->first_label + rules->count);
}

static void emit_hand_over(cw_emitter *out, uint32_t set, uint32_t number)
{
    cw_code(out, "extern HIDDEN cw_evaluate evaluate_%u_%u;\nreturn evaluate_%u_%u(code, frame, cell);\n}\n", set,
            number, set, number);
}

void cw_generate_evaluate(cw_emitter *out, uint32_t set)
{
    const cw_rule_set *rules = &out->program->sets[set];
    const cw_rule *next = rules->rules, *end = cw_reachable_end(rules);
    for (uint32_t number = 0;; number++) {
        const part taken = take_part(out, next, end);
        cw_code(out, "HIDDEN cw_verdict evaluate_%u_%u(const void *code, cw_frame *frame, ptrdiff_t cell)\n{\n", set,
                number);
        emit_part(out, &taken);
        if ((next += taken.count) == end)
            break;
        emit_hand_over(out, set, number + 1);
    }
    if (rules->otherwise)
        emit_hand_over(out, (uint32_t)(rules->otherwise - out->program->sets), 0);
    else
        cw_code(out, "return cw_library.no_rule_fired(code, frame, cell);\n}\n");
}
