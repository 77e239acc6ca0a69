/* A rule set as a function of many cells, a word at a time. The conditions deal the cells out among the actions: `open`
 * has those that no rule has taken yet. Each action then runs in lanes. */
#include "celldevs/rules/generator/generator.h"

#include <stdlib.h>

#include "celldevs/rules/effects.h"
#include "celldevs/rules/generator/lane_form.h"
#include "celldevs/rules/generator/masks.h"
#include "celldevs/rules/generator/shapes.h"

/* In nodes. */
enum { WORTH_SKIPPING = 32 };

static bool same_action(const cw_rule *a, const cw_rule *b)
{
    const cw_rule_node *first = a->statements, *second = b->statements;
    for (; first && second; first = first->next, second = second->next)
        if (!cw_same_expression(first, second))
            return false;
    return !first && !second && cw_same_expression(a->delay, b->delay);
}

/* Rules that do the same share the mask and the code of the first. */
static const cw_rule *first_alike(const cw_sweep_plan *plan, const cw_rule *rule)
{
    const cw_rule *first = plan->first;
    while (first < rule && (cw_action_obstacle(first) || !same_action(first, rule)))
        first++;
    return first;
}

static bool leads_action(const cw_sweep_plan *plan, const cw_rule *rule)
{
    return !cw_action_obstacle(rule) && first_alike(plan, rule) == rule;
}

static void emit_conditions(cw_mask_writer *writer, const cw_sweep_plan *plan)
{
    cw_emitter *out = writer->out;
    size_t unchecked = 0;
    cw_code(out, "do {\n");
    for (const cw_rule *rule = plan->first; rule < plan->end; rule++) {
        if (unchecked >= WORTH_SKIPPING && rule + 1 < plan->end) {
            cw_code(out, "if (!%s_any(open)) break;\n", out->bits);
            unchecked = 0;
        }
        unchecked += cw_expression_size(rule->condition);
        const uint32_t mask = cw_new_mask(out);
        cw_code(out, "open;\n");
        cw_narrow_mask(writer, rule->condition, true, mask);
        cw_code(out, "open ^= m%u;\n", mask);
        if (!cw_action_obstacle(rule))
            cw_code(out, "fired%u |= m%u;\n", cw_rule_number(out->program, first_alike(plan, rule)), mask);
    }
    cw_code(out, "} while (0);\n");
}

/* A cell for which every condition is false is left to be evaluated alone, which reports it. */
static void emit_undecided(cw_mask_writer *writer, const cw_sweep_plan *plan)
{
    cw_emitter *out = writer->out;
    cw_code(out, "if (%s_any(open)) {\n", out->bits);
    if (!plan->random) {
        const uint32_t all_false = cw_new_mask(out);
        cw_code(out, "open;\n");
        for (const cw_rule *rule = plan->first; rule < plan->end; rule++)
            cw_narrow_mask(writer, rule->condition, false, all_false);
        cw_code(out, "open ^= m%u;\n", all_false);
    }
    cw_code(out, "%s_store(frame->undecided + word, open);\nsettled |= open;\n}\n", out->bits);
}

static bool needs_lanes(const cw_sweep_plan *plan, const cw_space_type *space, const cw_rule *rule,
                        const cw_rule_node *statement)
{
    return statement->kind == CW_NODE_ASSIGNMENT ||
           (cw_statement_may_publish(space, statement, space->delay) &&
            cw_constant_class(&plan->results, rule, statement) == plan->results.constant_count);
}

/* A lane whose delay is not valid is left to be evaluated alone, which reports it. */
static void emit_delay(cw_emitter *out, const cw_rule *rule, bool stored)
{
    const uint32_t id = cw_code_id(out, rule->delay);
    cw_code_node(out, rule->delay);
    if (cw_rule_fixed_delay(rule) < 0)
        cw_code(out, "live &= cw_lanes_valid_delay(v%u);\nsettled |= cw_mask_bits(live) << shift;\n", id);
    if (stored)
        cw_code(out, "cw_lanes_store_live(delays + cell, live, cw_lanes_floor(v%u));\n", id);
}

static void emit_statement(cw_emitter *out, const cw_rule_node *statement)
{
    const uint32_t target = statement->index, value = cw_code_id(out, statement->operands);
    cw_code_node(out, statement->operands);
    if (statement->kind == CW_NODE_ASSIGNMENT)
        cw_code(out, "cw_lanes_store_live(variables + %u * size + cell, live, cw_lanes_canonical(v%u));\n", target,
                value);
    else
        cw_code(out,
                "changed%u |= cw_lanes_publish(next + %u * size + cell, live, v%u, "
                "cw_lanes_load(reference + %u * size + cell), tolerance) << shift;\n",
                target, target, value, target);
}

typedef struct {
    bool planes[CW_MAX_PLANES];
    uint64_t variables; /* the first 64 */
} fetched_planes;

/* An action can read more planes side by side than a processor's own prefetcher follows. */
static void emit_prefetches(cw_emitter *out, const cw_rule_node *node, fetched_planes *done)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        emit_prefetches(out, operand, done);
    const bool is_variable = node->kind == CW_NODE_VARIABLE || node->kind == CW_NODE_ASSIGNMENT;
    if (is_variable && node->index < 64 && !(done->variables >> node->index & 1)) {
        done->variables |= UINT64_C(1) << node->index;
        cw_code(out, "__builtin_prefetch(variables + %u * size + cell + CW_FETCH_LEAD);\n", node->index);
    } else if (node->kind == CW_NODE_OUTPUT && !done->planes[node->index]) {
        done->planes[node->index] = true;
        cw_code(out, "__builtin_prefetch(reference + %u * size + cell + CW_FETCH_LEAD);\n", node->index);
    }
}

static void emit_lane_work(cw_mask_writer *writer, const cw_sweep_plan *plan, const cw_rule *rule, uint32_t mask,
                           bool stores_delay)
{
    cw_emitter *out = writer->out;
    const cw_space_type *space = out->program->scope.space;
    bool any = stores_delay || cw_rule_fixed_delay(rule) < 0;
    uint32_t traits = rule->delay->traits;
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
        writer->variables_change |= statement->kind == CW_NODE_ASSIGNMENT;
        any |= needs_lanes(plan, space, rule, statement);
        traits |= statement->traits;
    }
    if (!any)
        return;
    cw_code(out, "if (m%u) {\n", mask);
    cw_hoist(writer, rule->delay, mask);
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        if (needs_lanes(plan, space, rule, statement))
            cw_hoist(writer, statement, mask);
    cw_begin_lane_loop(out, mask, cw_rule_size(rule) - cw_expression_size(rule->condition), traits);
    cw_code(out, "__builtin_prefetch(upcoming[0] + cell, 0, 2);\n__builtin_prefetch(upcoming[1] + cell, 0, 2);\n");
    fetched_planes fetched = {0};
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        if (needs_lanes(plan, space, rule, statement))
            emit_prefetches(out, statement, &fetched);
    emit_delay(out, rule, stores_delay);
    for (out->statement = out->statements = rule->statements; out->statement; out->statement = out->statement->next)
        if (needs_lanes(plan, space, rule, out->statement))
            emit_statement(out, out->statement);
    out->statements = NULL;
    cw_code(out, "}\n}\n");
    writer->variables_change = false;
}

static void emit_action(cw_mask_writer *writer, const cw_sweep_plan *plan, const cw_rule *rule)
{
    cw_emitter *out = writer->out;
    const cw_space_type *space = out->program->scope.space;
    const bool publishes = cw_rule_may_publish(space, rule, space->delay);
    const uint32_t mask = cw_new_mask(out), delay = publishes ? cw_delay_class(&plan->results, rule) : 0;
    cw_code(out, "fired%u;\n", cw_rule_number(out->program, rule));
    emit_lane_work(writer, plan, rule, mask, publishes && plan->results.delays[delay] == CW_VARYING_DELAY);
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        if (cw_statement_may_publish(space, statement, space->delay) && !needs_lanes(plan, space, rule, statement))
            cw_code(out, "constant[%u] |= m%u;\n", cw_constant_class(&plan->results, rule, statement), mask);
    if (cw_rule_fixed_delay(rule) >= 0)
        cw_code(out, "settled |= m%u;\n", mask);
    if (publishes)
        cw_code(out, "timed[%u] |= m%u;\n", delay, mask);
}

static void emit_word(cw_mask_writer *writer, const cw_sweep_plan *plan)
{
    cw_emitter *out = writer->out;
    const char *bits = out->bits;
    cw_code(out, "%s open = %s_load(todo + word), settled = {0}, timed[%u] = {0}, constant[%u] = {0};\n", bits, bits,
            plan->results.delay_count + 1, plan->results.constant_count + 1);
    cw_code(out, "if (!%s_any(open)) continue;\n", bits);
    cw_masks_begin_word(writer);
    for (uint32_t port = 0; port < CW_MAX_PLANES; port++)
        if (plan->computes[port])
            cw_code(out, "uint64_t changed%u = 0;\n", port);
    for (const cw_rule *rule = plan->first; rule < plan->end; rule++)
        if (leads_action(plan, rule))
            cw_code(out, "%s fired%u = {0};\n", out->bits, cw_rule_number(out->program, rule));
    emit_conditions(writer, plan);
    if (plan->results.finds_undecided)
        emit_undecided(writer, plan);
    for (const cw_rule *rule = plan->first; rule < plan->end; rule++)
        if (leads_action(plan, rule))
            emit_action(writer, plan, rule);
    for (uint32_t port = 0; port < CW_MAX_PLANES; port++)
        if (plan->computes[port])
            cw_code(out, "frame->changed[%u * sets + word] = changed%u;\n", port, port);
    for (uint32_t delay = 0; delay < plan->results.delay_count; delay++)
        cw_code(out, "%s_store(all_timed + %u * sets + word, timed[%u]);\n", bits, delay, delay);
    for (uint32_t i = 0; i < plan->results.constant_count; i++)
        cw_code(out, "%s_store(all_fired + %u * sets + word, constant[%u]);\n", bits, i, i);
    cw_code(out, "%s_store(todo + word, %s_load(todo + word) & ~settled);\n", bits, bits);
}

static void emit_function(cw_mask_writer *writer, const cw_sweep_plan *plan, uint32_t set, const char *bits)
{
    cw_emitter *out = writer->out;
    out->bits = bits;
    out->has_lane_loop = false;
    cw_code(out, "static void sweep_%u(cw_frame *frame, uint64_t *todo)\n{\n", set);
    cw_code_begin_function(out, &cw_lane_form);
    cw_code(
        out,
        "ptrdiff_t offsets[NEIGHBORS];\n"
        "cw_distance to[NEIGHBORS];\n"
        "for (int i = 0; i < NEIGHBORS; i++) to[i] = cw_distance_of(offsets[i] = frame->offsets[i]);\n"
        "const ptrdiff_t stride = frame->table_stride, sets = frame->set_stride;\n"
        "const double *const reference = frame->reference, *const upcoming[] = {frame->upcoming[0], "
        "frame->upcoming[1]};\n"
        "double *const next = frame->next, *const delays = frame->delays;\n"
        "uint64_t *const tables = frame->tables, *const all_timed = frame->timed, *const all_fired = frame->fired;\n"
        "for (ptrdiff_t word = 0; word < size / 64; word += sizeof(%s) / 8) {\n",
        bits);
    emit_word(writer, plan);
    cw_code(out, "}\n}\n");
}

void cw_generate_sweep(cw_emitter *out, cw_sweep_plan *plan, uint32_t set)
{
    cw_mask_writer writer = {.out = out};
    if (!(out->hoisted = calloc(out->program->node_count, sizeof *out->hoisted))) {
        out->out_of_memory = true;
        return;
    }
    const size_t start = out->source->size;
    /* A table that is read once pays only if it lets the whole sweep do without lanes. */
    cw_choose_tables(&writer.tables, out->program, plan, 1);
    emit_function(&writer, plan, set, "cw_words");
    if ((plan->results.uses_lanes = out->has_lane_loop)) {
        out->source->size = start;
        cw_choose_tables(&writer.tables, out->program, plan, 2);
        emit_function(&writer, plan, set, "cw_word");
    }
    free(out->hoisted);
    out->hoisted = NULL;
    plan->results.table_count = writer.tables.tables;
    cw_generate_tabulation(out, &writer.tables, set);
}
