#include "celldevs/rules/generator/masks.h"

#include "celldevs/rules/generator/shapes.h"
#include "celldevs/rules/interpreter.h"

/* In nodes: how much work on words, and on lanes, is worth a branch that may be mispredicted. */
enum { WORTH_SKIPPING_WORD = 24, WORTH_SKIPPING_GROUP = 16 };
enum { LARGEST_SUM = 1 << 14, NO_SUM = -1 };

static bool needs_no_lanes(cw_mask_writer *writer, const cw_rule_node *condition);

uint32_t cw_new_mask(cw_emitter *out)
{
    cw_code(out, "%s m%u = ", out->bits, out->labels);
    return out->labels++;
}

static cw_predicate *predicate_of(cw_mask_writer *writer, const cw_rule_node *node)
{
    cw_predicate *predicate = cw_find_predicate(&writer->tables, node);
    return predicate && predicate->reads_variables && writer->variables_change ? NULL : predicate;
}

/* ---- Sums of counts, and of whole numbers that conditions choose ---- */

static int32_t whole_constant(const cw_rule_node *node)
{
    const bool fits = node->kind == CW_NODE_CONSTANT && node->number >= 0 && node->number <= LARGEST_SUM;
    return fits && cw_real_whole(node->number) ? (int32_t)node->number : NO_SUM;
}

static int32_t largest_sum(cw_mask_writer *writer, const cw_rule_node *node)
{
    if (node->kind == CW_NODE_COUNT)
        return predicate_of(writer, node) ? (int32_t)writer->out->program->scope.space->neighbor_count : NO_SUM;
    if (node->kind == CW_NODE_CHOICE) {
        const cw_rule_node *if_true = node->operands->next, *if_false = if_true->next;
        const int32_t a = whole_constant(if_true), b = whole_constant(if_false);
        const bool fits = a != NO_SUM && b != NO_SUM && !if_false->next && needs_no_lanes(writer, node->operands);
        return !fits ? NO_SUM : a > b ? a : b;
    }
    if (node->kind != CW_NODE_ARITHMETIC)
        return whole_constant(node);
    int32_t total = 0;
    for (const cw_rule_node *term = node->operands; term; term = term->next) {
        const int32_t largest = term == node->operands || term->joiner == CW_ADD ? largest_sum(writer, term) : NO_SUM;
        if (largest == NO_SUM || (total += largest) > LARGEST_SUM)
            return NO_SUM;
    }
    return total;
}

/* Rules share a count, which is made when the first needs it. Returns its number. */
static uint32_t emit_count(cw_mask_writer *writer, const cw_rule_node *count)
{
    cw_predicate *predicate = predicate_of(writer, count);
    const uint32_t number = (uint32_t)(predicate - writer->tables.predicates);
    cw_code(writer->out, "if (!has_count%u) has_count%u = true, %s_count_apart(count%u, here + %u * stride, to);\n",
            number, number, writer->out->bits, number, cw_table_for(&writer->tables, predicate, true));
    return number;
}

static void add_where(cw_emitter *out, uint32_t sum, int digits, int32_t amount, const char *inversion, uint32_t mask)
{
    for (int digit = 0; amount >> digit; digit++)
        if (amount >> digit & 1)
            cw_code(out, "%s_add(sum%u, %d, %d, %sm%u);\n", out->bits, sum, digits, digit, inversion, mask);
}

static uint32_t new_full_mask(cw_emitter *out)
{
    const uint32_t mask = cw_new_mask(out);
    cw_code(out, "~(%s){0};\n", out->bits);
    return mask;
}

static void add_to_sum(cw_mask_writer *writer, uint32_t sum, int digits, const cw_rule_node *node)
{
    cw_emitter *out = writer->out;
    if (node->kind == CW_NODE_COUNT) {
        const uint32_t count = emit_count(writer, node);
        cw_code(out, "%s_add_sum(sum%u, %d, count%u, COUNT_DIGITS);\n", out->bits, sum, digits, count);
    } else if (node->kind == CW_NODE_ARITHMETIC) {
        for (const cw_rule_node *term = node->operands; term; term = term->next)
            add_to_sum(writer, sum, digits, term);
    } else if (node->kind == CW_NODE_CHOICE) {
        const uint32_t mask = new_full_mask(out);
        cw_narrow_mask(writer, node->operands, true, mask);
        add_where(out, sum, digits, whole_constant(node->operands->next), "", mask);
        add_where(out, sum, digits, whole_constant(node->operands->next->next), "~", mask);
    } else {
        add_where(out, sum, digits, whole_constant(node), "", new_full_mask(out));
    }
}

/* The side of a comparison with a constant that is such a sum, or NULL. */
static const cw_rule_node *compared_sum(cw_mask_writer *writer, const cw_rule_node *comparison)
{
    const cw_rule_node *left = comparison->operands, *right = left->next;
    const cw_rule_node *side = right->kind == CW_NODE_CONSTANT ? left : left->kind == CW_NODE_CONSTANT ? right : NULL;
    return side && largest_sum(writer, side) != NO_SUM ? side : NULL;
}

static bool holds_for_sum(const cw_program *program, const cw_rule_node *comparison, const cw_rule_node *sum,
                          int32_t value, bool wanted)
{
    cw_rule_node sides[] = {*comparison->operands, *comparison->operands->next}, trial = *comparison;
    cw_rule_node *replaced = &sides[sum != comparison->operands];
    replaced->kind = CW_NODE_CONSTANT;
    replaced->number = value;
    sides[0].next = &sides[1];
    trial.operands = sides;
    cw_rule_node_fold(program, &trial);
    return wanted ? trial.truth.yes : trial.truth.no;
}

/* Every value that the sum can take is tried now, and the code tests for the ranges that pass. */
static void narrow_by_sum(cw_mask_writer *writer, const cw_rule_node *comparison, bool wanted, uint32_t mask)
{
    cw_emitter *out = writer->out;
    const cw_rule_node *side = compared_sum(writer, comparison);
    const int32_t largest = largest_sum(writer, side);
    const int digits = cw_binary_digits((uint32_t)largest);
    const uint32_t sum = cw_code_id(out, side);
    cw_code(out, "{\n%s sum%u[%d] = {0};\n", out->bits, sum, digits);
    add_to_sum(writer, sum, digits, side);
    cw_code(out, "m%u &= 0", mask);
    bool held = false;
    for (int32_t value = 0; value <= largest; value++) {
        if (holds_for_sum(out->program, comparison, side, value, wanted) == held)
            continue;
        cw_code(out, " ^ %s_at_least(sum%u, %d, %d)", out->bits, sum, digits, value);
        held = !held;
    }
    cw_code(out, ";\n}\n");
}

/* ---- Conditions ---- */

static bool needs_no_lanes(cw_mask_writer *writer, const cw_rule_node *condition)
{
    if (condition->kind == CW_NODE_COMPARISON)
        return predicate_of(writer, condition) || compared_sum(writer, condition);
    if (condition->kind == CW_NODE_LOGIC && !cw_is_plain_logic(writer->out->program, condition, true))
        return false;
    for (const cw_rule_node *operand = condition->operands; operand; operand = operand->next)
        if (!needs_no_lanes(writer, operand))
            return false;
    return true;
}

static void hoist_test(cw_mask_writer *writer, const cw_rule_node *choice)
{
    cw_emitter *out = writer->out;
    const uint32_t yes = new_full_mask(out), no = new_full_mask(out), id = cw_code_id(out, choice);
    cw_narrow_mask(writer, choice->operands, true, yes);
    if (choice->operands->next->next->next)
        cw_narrow_mask(writer, choice->operands, false, no);
    cw_code(out, "const uint64_t yes%u = m%u, no%u = m%u;\n", id, yes, id, no);
}

static void hoist_draw(cw_emitter *out, const cw_rule_node *draw, uint32_t mask)
{
    const cw_rule_node *first = draw->operands, *second = first ? first->next : NULL;
    const uint32_t id = cw_code_id(out, draw);
    cw_code(out, "double drawn%u[64];\ncw_library.draw_word(frame, word, m%u, %u, %u, %s, %s, drawn%u);\n", id, mask,
            draw->place, draw->index, cw_literal_of(first ? first->number : 0).text,
            cw_literal_of(second ? second->number : 0).text, id);
}

void cw_hoist(cw_mask_writer *writer, const cw_rule_node *node, uint32_t mask)
{
    cw_emitter *out = writer->out;
    const cw_rule_node *operand = node->operands;
    bool hoisted = true;
    if (node->kind == CW_NODE_CHOICE && cw_has_one_outcome(node)) {
        operand = operand->next;
    } else if (node->kind == CW_NODE_CHOICE && needs_no_lanes(writer, operand)) {
        hoist_test(writer, node);
        operand = operand->next;
    } else if (node->kind == CW_NODE_COUNT && predicate_of(writer, node)) {
        const uint32_t count = emit_count(writer, node);
        cw_code(out, "const uint64_t *const sum%u = count%u;\n", cw_code_id(out, node), count);
    } else if (node->kind == CW_NODE_DRAW && cw_has_constant_operands(node)) {
        hoist_draw(out, node, mask);
    } else {
        hoisted = false;
    }
    out->hoisted[cw_code_id(out, node)] = hoisted;
    for (; operand; operand = operand->next)
        cw_hoist(writer, operand, mask);
}

void cw_begin_lane_loop(cw_emitter *out, uint32_t mask, size_t nodes, uint32_t traits)
{
    out->has_lane_loop = true;
    if (nodes >= WORTH_SKIPPING_GROUP || traits & CW_CALLS_BACK)
        cw_code(out, "CW_EACH_LIVE_GROUP(shift, m%u) {\n", mask);
    else
        cw_code(out, "CW_EACH_GROUP(shift) {\n");
    cw_code(out, "const ptrdiff_t cell = 64 * word + shift;\ncw_mask live = cw_mask_from_bits(m%u >> shift);\n", mask);
    cw_code_begin_cell(out);
}

/* The conditions from `first` up to `end` must all have the wanted value. */
static void narrow_in_lanes(cw_mask_writer *writer, const cw_rule_node *first, const cw_rule_node *end, bool wanted,
                            uint32_t mask)
{
    cw_emitter *out = writer->out;
    size_t nodes = 0;
    cw_code(out, "if (m%u) {\nuint64_t met = 0;\n", mask);
    for (const cw_rule_node *each = first; each != end; each = each->next) {
        cw_hoist(writer, each, mask);
        nodes += cw_expression_size(each);
    }
    cw_begin_lane_loop(out, mask, nodes, first->traits);
    for (const cw_rule_node *each = first; each != end; each = each->next) {
        cw_code_node(out, each);
        cw_code(out, "live &= v%u.%s;\n", cw_code_id(out, each), wanted ? "yes" : "no");
    }
    cw_code(out, "met |= cw_mask_bits(live) << shift;\n}\nm%u = met;\n}\n", mask);
}

static bool is_cheap_in_lanes(cw_mask_writer *writer, const cw_rule_node *condition)
{
    return condition->kind == CW_NODE_COMPARISON && !(condition->traits & CW_CALLS_BACK) &&
           cw_expression_size(condition) < WORTH_SKIPPING_GROUP && !needs_no_lanes(writer, condition);
}

/* Narrows by an operand of a chain, and in the same loop by cheap ones that follow and can undo it. Returns the next.
 */
static const cw_rule_node *narrow_by_operands(cw_mask_writer *writer, const cw_rule_node *first, bool wanted,
                                              uint32_t mask)
{
    const cw_rule_node *end = first->next;
    if (!is_cheap_in_lanes(writer, first)) {
        cw_narrow_mask(writer, first, wanted, mask);
        return end;
    }
    while (end && end->joiner == (wanted ? CW_AND : CW_OR) && is_cheap_in_lanes(writer, end))
        end = end->next;
    narrow_in_lanes(writer, first, end, wanted, mask);
    return end;
}

/* An operand is asked only about the cells for which it can still undo or achieve the wanted truth value. */
static void narrow_by_chain(cw_mask_writer *writer, const cw_rule_node *chain, bool wanted, uint32_t mask)
{
    cw_emitter *out = writer->out;
    const uint32_t met = cw_new_mask(out);
    cw_code(out, "m%u;\n", mask);
    const cw_rule_node *operand = narrow_by_operands(writer, chain->operands, wanted, met);
    size_t left = cw_expression_size(chain) - cw_expression_size(chain->operands);
    const bool skips = left >= WORTH_SKIPPING_WORD && cw_is_plain_logic(out->program, chain, false) && wanted;
    if (skips)
        cw_code(out, "if (%s_any(m%u)) ", out->bits, met);
    cw_code(out, "{\n");
    while (operand) {
        if (operand->joiner == (wanted ? CW_AND : CW_OR)) {
            operand = narrow_by_operands(writer, operand, wanted, met);
            continue;
        }
        const uint32_t rest = cw_new_mask(out);
        cw_code(out, "m%u & ~m%u;\n", mask, met);
        cw_narrow_mask(writer, operand, wanted, rest);
        cw_code(out, "m%u |= m%u;\n", met, rest);
        operand = operand->next;
    }
    cw_code(out, "}\nm%u = m%u;\n", mask, met);
}

void cw_narrow_mask(cw_mask_writer *writer, const cw_rule_node *condition, bool wanted, uint32_t mask)
{
    cw_emitter *out = writer->out;
    if (condition->kind == CW_NODE_TRUTH) {
        if (!(wanted ? condition->truth.yes : condition->truth.no))
            cw_code(out, "m%u &= 0;\n", mask);
    } else if (condition->kind == CW_NODE_NOT) {
        cw_narrow_mask(writer, condition->operands, !wanted, mask);
    } else if (cw_is_plain_logic(out->program, condition, true)) {
        narrow_by_chain(writer, condition, wanted, mask);
    } else if (!needs_no_lanes(writer, condition)) {
        narrow_in_lanes(writer, condition, condition->next, wanted, mask);
    } else if (predicate_of(writer, condition)) {
        cw_code(out, "m%u &= ", mask);
        cw_code_lookup(out, &writer->tables, condition, wanted);
        cw_code(out, ";\n");
    } else {
        cw_code(out, "if (%s_any(m%u)) ", out->bits, mask);
        narrow_by_sum(writer, condition, wanted, mask);
    }
}

void cw_masks_begin_word(cw_mask_writer *writer)
{
    cw_code(writer->out, "const uint64_t *const here = tables + word;\n");
    for (uint32_t i = 0; i < writer->tables.count; i++)
        if (writer->tables.predicates[i].counted)
            cw_code(writer->out, "%s count%u[COUNT_DIGITS];\nbool has_count%u = false;\n", writer->out->bits, i, i);
}
