#include "celldevs/rules/generator/tables.h"

#include "celldevs/rules/effects.h"
#include "celldevs/rules/generator/lane_form.h"
#include "celldevs/rules/generator/shapes.h"

/* A table is filled for cells that no rule may get to, so a long comparison is better left to those that need it. */
enum { MOST_NODES = 12 };

typedef struct {
    const cw_rule_node *neighbor;
    bool variables, disqualified;
} reading;

static void survey(const cw_rule_node *node, reading *found)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        survey(operand, found);
    if (node->kind == CW_NODE_NEIGHBOR) {
        found->disqualified |= found->neighbor && found->neighbor->neighbor != node->neighbor;
        found->neighbor = node;
    }
    found->variables |= node->kind == CW_NODE_VARIABLE;
    found->disqualified |= node->kind == CW_NODE_COUNT || node->traits & (CW_CALLS_BACK | CW_MAY_FAULT | CW_SENDS) ||
                           node->kind == CW_NODE_INPUT;
}

static reading reading_of(const cw_rule_node *comparison)
{
    reading found = {0};
    survey(comparison, &found);
    found.disqualified |= found.variables == (found.neighbor != NULL) || cw_expression_size(comparison) > MOST_NODES;
    return found;
}

static cw_operator relation_of(const cw_rule_node *node)
{
    const cw_operator written = node->kind == CW_NODE_COUNT ? CW_EQUAL : node->operands->next->joiner;
    return written == CW_UNEQUAL ? CW_EQUAL : written;
}

static const cw_rule_node *right_side(const cw_rule_node *node)
{
    return node->kind == CW_NODE_COUNT ? node->operands : node->operands->next;
}

static bool same_predicate(const cw_rule_node *a, const cw_rule_node *b)
{
    const cw_rule_node a_plane = {CW_NODE_NEIGHBOR, .index = a->index}, b_plane = {CW_NODE_NEIGHBOR, .index = b->index};
    return relation_of(a) == relation_of(b) && cw_same_at_any_neighbor(right_side(a), right_side(b)) &&
           cw_same_at_any_neighbor(a->kind == CW_NODE_COUNT ? &a_plane : a->operands,
                                   b->kind == CW_NODE_COUNT ? &b_plane : b->operands);
}

static bool may_have_table(const cw_rule_node *node)
{
    if (node->kind == CW_NODE_COUNT)
        return node->operands->kind == CW_NODE_CONSTANT;
    return node->kind == CW_NODE_COMPARISON && !reading_of(node).disqualified;
}

cw_predicate *cw_find_predicate(cw_tables *tables, const cw_rule_node *node)
{
    for (uint32_t i = may_have_table(node) ? 0 : tables->count; i < tables->count; i++)
        if (same_predicate(tables->predicates[i].node, node))
            return &tables->predicates[i];
    return NULL;
}

static void gather(cw_tables *tables, const cw_program *program, const cw_rule_node *node)
{
    if (!may_have_table(node)) {
        for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
            gather(tables, program, operand);
        return;
    }
    const bool counts = node->kind == CW_NODE_COUNT;
    cw_predicate *predicate = cw_find_predicate(tables, node);
    if (!predicate && tables->count < CW_MOST_CANDIDATES) {
        predicate = &tables->predicates[tables->count++];
        *predicate = (cw_predicate){node, .reads_variables = !counts && reading_of(node).variables};
    }
    if (predicate) {
        predicate->uses += counts ? program->scope.space->neighbor_count : 1;
        predicate->counted |= counts;
    }
}

static void keep_used(cw_tables *tables, uint32_t least_uses)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < tables->count; i++)
        if (tables->predicates[i].uses >= least_uses)
            tables->predicates[kept++] = tables->predicates[i];
    tables->count = kept;
}

void cw_choose_tables(cw_tables *tables, const cw_program *program, const cw_sweep_plan *plan, uint32_t least_uses)
{
    tables->count = tables->tables = 0;
    for (const cw_rule *rule = plan->first; rule < plan->end; rule++) {
        gather(tables, program, rule->condition);
        gather(tables, program, rule->delay);
        for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next)
            gather(tables, program, statement);
    }
    do
        keep_used(tables, least_uses++);
    while (tables->count > CW_MOST_PREDICATES);
}

uint32_t cw_table_for(cw_tables *tables, cw_predicate *predicate, bool wanted)
{
    if (!predicate->table[wanted])
        predicate->table[wanted] = ++tables->tables;
    return predicate->table[wanted] - 1;
}

/* An equality is never undefined, so one table serves both ways. */
void cw_code_lookup(cw_emitter *out, cw_tables *tables, const cw_rule_node *comparison, bool wanted)
{
    const bool equality = relation_of(comparison) == CW_EQUAL;
    const uint32_t table = cw_table_for(tables, cw_find_predicate(tables, comparison), wanted || equality);
    const cw_rule_node *neighbor = reading_of(comparison).neighbor;
    if (equality && wanted == (comparison->operands->next->joiner == CW_UNEQUAL))
        cw_code(out, "~");
    if (!neighbor || cw_is_own_cell(out->program->scope.space, neighbor))
        cw_code(out, "%s_load(here + %u * stride)", out->bits, table);
    else
        cw_code(out, "%s_at(here + %u * stride, to[%u])", out->bits, table, neighbor->neighbor);
}

static void emit_predicate(cw_emitter *out, const cw_predicate *predicate)
{
    const cw_rule_node *node = predicate->node;
    const uint32_t id = cw_code_id(out, node), right = cw_code_id(out, right_side(node));
    if (node->kind == CW_NODE_COUNT) {
        cw_code_node(out, node->operands);
        cw_code(out,
                "const cw_lanes_truth v%u = cw_lanes_known(cw_lanes_match(cw_lanes_load(planes + %u * size + cell), "
                "v%u, tolerance));\n",
                id, node->index, right);
    } else {
        cw_code_node(out, node);
    }
    const bool inverted = node->kind != CW_NODE_COUNT && node->operands->next->joiner == CW_UNEQUAL;
    for (int wanted = 0; wanted < 2; wanted++)
        if (predicate->table[wanted])
            cw_code(out, "bits[%u] |= cw_mask_bits(v%u.%s) << shift;\n", predicate->table[wanted] - 1, id,
                    wanted != inverted ? "yes" : "no");
}

static void emit_filling(cw_emitter *out, const cw_tables *tables)
{
    cw_code_begin_function(out, &cw_lane_form);
    cw_code(out,
            "const ptrdiff_t reach = frame->reach, words = size / 64, stride = frame->table_stride;\n"
            "uint64_t *const tables = frame->tables;\n"
            "for (ptrdiff_t asked = 0, word = 0; asked < words; asked++) {\n"
            "if (!todo[asked]) continue;\n"
            "for (word = word > asked - reach ? word : asked - reach; word <= asked + reach && word < words; word++)\n"
            "for (int byte = 0; byte < 8; byte++) {\n"
            "uint64_t bits[%u] = {0};\n"
            "CW_UNROLLED for (int shift = 0; shift < 8; shift += CW_LANES) {\n"
            "const ptrdiff_t cell = 64 * word + 8 * byte + shift;\n",
            tables->tables);
    out->reads_own_cell = true;
    for (const cw_predicate *each = tables->predicates; each < tables->predicates + tables->count; each++)
        if (each->table[0] || each->table[1])
            emit_predicate(out, each);
    out->reads_own_cell = false;
    cw_code(out, "}\n");
    for (uint32_t table = 0; table < tables->tables; table++)
        cw_code(out, "cw_table_set_byte(tables + %u * stride + word, byte, bits[%u]);\n", table, table);
    cw_code(out, "}\n}\n");
}

void cw_generate_tabulation(cw_emitter *out, const cw_tables *tables, uint32_t set)
{
    cw_code(out, "static void tabulate_%u(const cw_frame *frame, const uint64_t *todo)\n{\n", set);
    if (tables->tables)
        emit_filling(out, tables);
    cw_code(out, "}\n");
}
