/* A rule set as a function of many cells. Conditions become masks: `open` has the lanes that no rule has taken yet,
 * and `live` those that the present rule may take. */
#include "celldevs/rules/generator/generator.h"

#include "celldevs/rules/effects.h"
#include "celldevs/rules/generator/shapes.h"

/* In nodes: how much of a set is swept, and how much work is worth a branch that may be mispredicted. */
enum { MOST_NODES = 1500, WORTH_SKIPPING = 32 };

typedef struct {
    const cw_rule *first, *end; /* the rules whose conditions are swept */
    cw_sweep_facts facts;
    bool settles_all;
    bool needs_mask; /* else cells that were not asked for are computed too, and their results dropped */
    bool publishes[CW_MAX_PLANES];
} plan;

static bool reads_input(const cw_rule_node *node)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        if (reads_input(operand))
            return true;
    return node->kind == CW_NODE_INPUT;
}

static bool can_sweep(const cw_program *program, const cw_rule_node *node)
{
    return cw_is_harmless(program, node) && !reads_input(node);
}

/* Two values for one port are two changes, which one bit cannot tell. */
static bool can_sweep_action(const cw_program *program, const cw_rule *rule)
{
    bool written[CW_MAX_PLANES] = {false};
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
        if (!can_sweep(program, statement) || (statement->kind == CW_NODE_OUTPUT && written[statement->index]))
            return false;
        if (statement->kind == CW_NODE_OUTPUT)
            written[statement->index] = true;
    }
    return rule->delay->kind == CW_NODE_CONSTANT ? cw_rule_fixed_delay(rule) >= 0 : can_sweep(program, rule->delay);
}

static bool needs_mask(const cw_rule *rule)
{
    bool needs = (rule->condition->traits | rule->delay->traits) & CW_CALLS_BACK;
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
        needs |= statement->kind == CW_NODE_ASSIGNMENT || statement->traits & CW_CALLS_BACK;
    return needs;
}

static plan plan_sweep(const cw_rule_set *set)
{
    const cw_space_type *space = set->program->scope.space;
    const cw_rule *end = cw_reachable_end(set);
    plan made = {set->rules, set->rules, .settles_all = true};
    bool any_delay = false;
    size_t nodes = 0;
    for (const cw_rule *rule = set->rules; rule < end && can_sweep(set->program, rule->condition); rule++) {
        if ((nodes += cw_rule_size(rule)) > MOST_NODES)
            break;
        const bool swept = can_sweep_action(set->program, rule);
        const int64_t delay = cw_rule_fixed_delay(rule);
        made.settles_all &= swept && delay >= 0;
        made.needs_mask |= needs_mask(rule);
        if (!swept)
            continue;
        made.end = rule + 1;
        for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
            if (!cw_statement_may_publish(space, statement, space->delay))
                continue;
            made.facts.uniform_delay = !any_delay || delay == made.facts.uniform_delay ? delay : -1;
            made.publishes[statement->index] = any_delay = true;
        }
    }
    made.facts.exists = made.end > made.first;
    made.settles_all &= made.facts.exists && cw_rule_always_holds(made.end - 1);
    return made;
}

cw_sweep_facts cw_sweep_facts_of(const cw_rule_set *set)
{
    return plan_sweep(set).facts;
}

static void emit_choice(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *test = node->operands, *if_true = test->next, *if_false = if_true->next;
    const uint32_t id = cw_code_id(out, node);
    cw_code(out, "cw_lanes v%u = cw_lanes_select(v%u.yes, v%u, v%u);\n", id, cw_code_id(out, test),
            cw_code_id(out, if_true), cw_code_id(out, if_false));
    if (if_false->next)
        cw_code(out, "v%u = cw_lanes_select(cw_lanes_undecided(v%u), v%u, v%u);\n", id, cw_code_id(out, test),
                cw_code_id(out, if_false->next), id);
}

static void emit_logic(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    cw_code(out, "cw_lanes_truth v%u = v%u;\n", id, cw_code_id(out, node->operands));
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        cw_code(out, "v%u = cw_lanes_%s(v%u, v%u);\n", id, cw_operation_name(operand->joiner), id,
                cw_code_id(out, operand));
}

static void emit_lanes(cw_emitter *out, const cw_rule_node *node)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        cw_code_node(out, operand);
    if (node->kind == CW_NODE_CHOICE)
        emit_choice(out, node);
    else
        emit_logic(out, node);
}

static const cw_form lanes_form = {"cw_lanes",
                                   .splat = "cw_lanes_splat",
                                   .load = "cw_lanes_load",
                                   .each_cell = "CW_EACH_LIVE_LANE(live, lane, ",
                                   .cell = "cell + lane",
                                   .lane = "[lane]",
                                   .emit = emit_lanes};

static void emit_delay(cw_emitter *out, const plan *sweep, const cw_rule *rule)
{
    const uint32_t id = cw_code_id(out, rule->delay);
    cw_code_node(out, rule->delay);
    if (cw_rule_fixed_delay(rule) < 0)
        cw_code(out, "live &= cw_lanes_valid_delay(v%u);\n", id);
    if (sweep->facts.uniform_delay < 0)
        cw_code(out, "delay = cw_lanes_select(live, v%u, delay);\n", id);
    if (!sweep->settles_all)
        cw_code(out, "settled |= live;\n");
}

static void emit_statement(cw_emitter *out, const cw_rule_node *statement)
{
    const cw_space_type *space = out->program->scope.space;
    const uint32_t target = statement->index, value = cw_code_id(out, statement->operands);
    if (statement->kind == CW_NODE_ASSIGNMENT) {
        cw_code_node(out, statement->operands);
        cw_code(out, "cw_lanes_assign(variables + %u * size + cell, live, v%u);\n", target, value);
    } else if (cw_statement_may_publish(space, statement, space->delay)) {
        cw_code_node(out, statement->operands);
        cw_code(out, "fresh%u = cw_lanes_select(live, v%u, fresh%u);\n", target, value, target);
    }
}

/* Returns the size of what it wrote. */
static size_t emit_rule(cw_emitter *out, const plan *sweep, const cw_rule *rule)
{
    const size_t size = cw_rule_size(rule);
    size_t left = size, unchecked = WORTH_SKIPPING;
    cw_code(out, "do {\ncw_mask live = open;\n");
    for (const cw_rule_node *conjunct = cw_conjuncts(out->program, rule); conjunct; conjunct = conjunct->next) {
        cw_code_node(out, conjunct);
        cw_code(out, "live &= v%u.yes;\n", cw_code_id(out, conjunct));
        left -= cw_expression_size(conjunct);
        unchecked += cw_expression_size(conjunct);
        if (left >= WORTH_SKIPPING && unchecked >= WORTH_SKIPPING / 4 && conjunct->kind != CW_NODE_TRUTH) {
            cw_code(out, "if (!cw_mask_bits(live)) break;\n");
            unchecked = 0;
        }
    }
    cw_code(out, "open ^= live;\n");
    if (can_sweep_action(out->program, rule)) {
        emit_delay(out, sweep, rule);
        for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
            emit_statement(out, statement);
    }
    cw_code(out, "} while (0);\n");
    return size;
}

static void emit_rules(cw_emitter *out, const plan *sweep)
{
    size_t unchecked = 0;
    for (const cw_rule *rule = sweep->first; rule < sweep->end; rule++) {
        if (unchecked >= WORTH_SKIPPING && rule + 1 < sweep->end) {
            cw_code(out, "if (!cw_mask_bits(open)) goto decided;\n");
            unchecked = 0;
        }
        unchecked += emit_rule(out, sweep, rule);
    }
    cw_code(out, "decided:\n");
}

/* Writes `text` for each port that the sweep may change, with # standing for its number. */
static void write_for_ports(cw_emitter *out, const plan *sweep, const char *text)
{
    for (uint32_t port = 0; port < CW_MAX_PLANES; port++) {
        for (const char *next = text; sweep->publishes[port] && *next; next++) {
            if (*next == '#')
                cw_code(out, "%u", port);
            else
                cw_code(out, "%c", *next);
        }
    }
}

/* A lane's new value starts as its reference, which is no change. */
static void emit_group(cw_emitter *out, const plan *sweep)
{
    cw_code(out,
            "if (!(waiting >> shift & CW_ALL_LANES)) continue;\n"
            "const ptrdiff_t cell = 64 * word + shift;\n"
            "cw_mask open = cw_mask_from_bits(%s), settled = {0};\n"
            "cw_lanes delay = {0};\n",
            sweep->needs_mask ? "waiting >> shift" : "CW_ALL_LANES");
    cw_code_begin_cell(out);
    write_for_ports(out, sweep, "cw_lanes old# = cw_lanes_load(reference + # * size + cell), fresh# = old#;\n");
    emit_rules(out, sweep);
    write_for_ports(out, sweep,
                    "changed# |= cw_lanes_publish(next + # * size + cell, fresh#, old#, tolerance) << shift;\n");
    if (sweep->facts.uniform_delay < 0)
        cw_code(out, "cw_lanes_store(delays + cell, cw_lanes_floor(delay));\n");
    cw_code(out, "done |= cw_mask_bits(settled) << shift;\n");
}

void cw_generate_sweep(cw_emitter *out, uint32_t set)
{
    const plan sweep = plan_sweep(&out->program->sets[set]);
    if (!sweep.facts.exists)
        return;
    cw_code(out, "static void sweep_%u(cw_frame *frame, uint64_t *todo)\n{\n", set);
    cw_code_begin_function(out, &lanes_form);
    cw_code(out, "ptrdiff_t offsets[NEIGHBORS];\n"
                 "__builtin_memcpy(offsets, frame->offsets, sizeof offsets);\n"
                 "const double *const reference = frame->reference;\n"
                 "double *const next = frame->next, *const delays = frame->delays;\n"
                 "for (ptrdiff_t word = 0; word < size / 64; word++) {\n"
                 "const uint64_t waiting = todo[word];\n"
                 "if (!waiting) continue;\n"
                 "uint64_t done = 0;\n");
    write_for_ports(out, &sweep, "uint64_t changed# = 0;\n");
    cw_code(out, "for (int shift = 0; shift < 64; shift += CW_LANES) {\n");
    emit_group(out, &sweep);
    cw_code(out, "}\n");
    write_for_ports(out, &sweep, "frame->changed[# * (size / 64) + word] = changed# & waiting;\n");
    cw_code(out, "todo[word] = %s;\n}\n}\n", sweep.settles_all ? "0" : "waiting & ~done");
}
