#include "celldevs/rules/generator/emitter.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "celldevs/rules/effects.h"
#include "celldevs/rules/functions/functions.h"
#include "celldevs/rules/generator/shapes.h"
#include "statesave/layer.h"

/* Further counts in a function are calls, so that it compiles quickly. */
enum { INLINED_COUNTS = 4 };
/* In operands. A shorter chain saves nothing, and a longer one does not fit the registers. */
enum { SHORTEST_HOPEFUL_CHAIN = 4, LONGEST_HOPEFUL_CHAIN = 27 };
enum { LONGEST_PIECE = 1024 };

cw_literal cw_literal_of(double number)
{
    cw_literal result = {"CW_UNDEFINED"};
    int exponent;
    const double digits = ldexp(frexp(fabs(number), &exponent), __DBL_MANT_DIG__);
    if (!isnan(number))
        snprintf(result.text, sizeof result.text, "%s0x%llxp%d", signbit(number) ? "-" : "", (unsigned long long)digits,
                 exponent - __DBL_MANT_DIG__);
    return result;
}

void cw_code(cw_emitter *out, const char *format, ...)
{
    if (!cw_buffer_reserve(out->source, out->source->size + LONGEST_PIECE)) {
        out->out_of_memory = true;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    char *end = (char *)out->source->data + out->source->size;
    vsnprintf(end, LONGEST_PIECE, format, arguments);
    out->source->size += strlen(end);
    va_end(arguments);
}

uint32_t cw_code_id(const cw_emitter *out, const cw_rule_node *node)
{
    return cw_rule_node_number(out->program, node);
}

bool cw_is_hoisted(const cw_emitter *out, const cw_rule_node *node)
{
    return out->hoisted && out->hoisted[cw_code_id(out, node)];
}

void cw_code_begin_function(cw_emitter *out, const cw_form *form)
{
    out->form = form;
    out->kept_count = out->counts_written = 0;
    cw_code(out,
            "const double tolerance = %s, *const planes = frame->planes;\n"
            "double *const variables = frame->variables;\n"
            "const ptrdiff_t size = frame->plane_size;\n",
            cw_literal_of(cw_real_saturate(out->program->scope.space->tolerance)).text);
}

void cw_code_begin_cell(cw_emitter *out)
{
    cw_code(out, "%s counts[%d]; uint32_t counted = 0;\n", out->form->real, CW_KEPT_COUNTS);
}

const char *cw_operation_name(cw_operator joiner)
{
    static const char *const names[] = {
        [CW_EQUAL] = "equal",     [CW_UNEQUAL] = "unequal",   [CW_LESS] = "less",       [CW_AT_MOST] = "at_most",
        [CW_GREATER] = "greater", [CW_AT_LEAST] = "at_least", [CW_AND] = "conjunction", [CW_OR] = "disjunction",
        [CW_XOR] = "exclusion",   [CW_IMP] = "implication",   [CW_EQV] = "equivalence"};
    return names[joiner];
}

/* The caller goes on with the initial value. */
static void declare(cw_emitter *out, const cw_rule_node *node)
{
    cw_code(out, "%s%s v%u = ", out->form->real, cw_rule_node_is_condition(node) ? "_truth" : "",
            cw_code_id(out, node));
}

static double saturate(cw_emitter *out, const cw_rule_node *node, double bound)
{
    if (bound <= CW_LARGEST)
        return bound;
    cw_code(out, "v%u = %s_saturate(v%u);\n", cw_code_id(out, node), out->form->real, cw_code_id(out, node));
    return CW_LARGEST;
}

static double emit_splat(cw_emitter *out, const cw_rule_node *node, const char *number, double bound)
{
    declare(out, node);
    cw_code(out, "%s(%s);\n", out->form->splat, number);
    return bound;
}

/* The cell comes last, so that a sweep can work out the rest once. */
void cw_code_address(cw_emitter *out, const cw_rule_node *node)
{
    if (node->kind == CW_NODE_NEIGHBOR && (out->reads_own_cell || cw_is_own_cell(out->program->scope.space, node)))
        cw_code(out, "planes + %u * size * WIDTH + cell * WIDTH", node->index);
    else if (node->kind == CW_NODE_NEIGHBOR)
        cw_code(out, "planes + (%u * size + offsets[%u]) * WIDTH + cell * WIDTH", node->index, node->neighbor);
    else if (node->kind == CW_NODE_BROADCAST)
        cw_code(out, "frame->broadcasts + %u * WIDTH", node->index);
    else
        cw_code(out, "variables + %u * size * WIDTH + cell * WIDTH", node->index);
}

/* To read back what a masked store has just written stalls the processor. */
static const cw_rule_node *value_just_assigned(const cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *value = NULL;
    for (const cw_rule_node *earlier = out->statements; earlier != out->statement; earlier = earlier->next)
        if (node->kind == CW_NODE_VARIABLE && earlier->kind == CW_NODE_ASSIGNMENT && earlier->index == node->index)
            value = earlier->operands;
    return value;
}

static double emit_load(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *assigned = value_just_assigned(out, node);
    declare(out, node);
    if (assigned) {
        cw_code(out, "v%u;\n", cw_code_id(out, assigned));
    } else if (node->kind == CW_NODE_BROADCAST) {
        cw_code(out, "%s(frame->broadcasts[%u]);\n", out->form->splat, node->index);
    } else {
        cw_code(out, "%s(", out->form->load);
        cw_code_address(out, node);
        cw_code(out, ");\n");
    }
    return INFINITY;
}

static double bound_after(double left, const cw_rule_node *operand, double right)
{
    if (operand->joiner == CW_DIVIDE)
        return operand->kind == CW_NODE_CONSTANT ? left / right : INFINITY;
    return operand->joiner == CW_MULTIPLY ? left * right : left + right;
}

static void emit_step(cw_emitter *out, const cw_rule_node *chain, const cw_rule_node *operand)
{
    static const char signs[] = {[CW_ADD] = '+', [CW_SUBTRACT] = '-', [CW_MULTIPLY] = '*'};
    const uint32_t id = cw_code_id(out, chain), right = cw_code_id(out, operand);
    if (operand->joiner == CW_DIVIDE)
        cw_code(out, "v%u = %s_divide(v%u, v%u, tolerance);\n", id, out->form->real, id, right);
    else
        cw_code(out, "v%u %c= v%u;\n", id, signs[operand->joiner], right);
}

static double emit_operands(cw_emitter *out, const cw_rule_node *node)
{
    double bound = 0;
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        bound = fmax(bound, cw_code_node(out, operand));
    return bound;
}

/* Once a chain overflows it stays infinite or undefined, so a finite result proves that no step needed saturating. */
static double emit_hopeful_arithmetic(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node), first = cw_code_id(out, node->operands);
    emit_operands(out, node);
    declare(out, node);
    cw_code(out, "v%u;\n", first);
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        emit_step(out, node, operand);
    cw_code(out, "if (__builtin_expect(!%s_finite(v%u), 0)) {\nv%u = v%u;\n", out->form->real, id, id, first);
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next) {
        emit_step(out, node, operand);
        saturate(out, node, INFINITY);
    }
    cw_code(out, "}\n");
    return CW_LARGEST;
}

static double emit_arithmetic(cw_emitter *out, const cw_rule_node *node)
{
    size_t length = 0;
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        length++;
    if (length >= SHORTEST_HOPEFUL_CHAIN && length <= LONGEST_HOPEFUL_CHAIN)
        return emit_hopeful_arithmetic(out, node);
    double bound = cw_code_node(out, node->operands);
    declare(out, node);
    cw_code(out, "v%u;\n", cw_code_id(out, node->operands));
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next) {
        bound = bound_after(bound, operand, cw_code_node(out, operand));
        emit_step(out, node, operand);
        bound = saturate(out, node, bound);
    }
    return bound;
}

static double emit_operation(cw_emitter *out, const cw_rule_node *node, const char *operation)
{
    const double bound = emit_operands(out, node);
    declare(out, node);
    cw_code(out, "%s_%s(v%u", out->form->real, operation, cw_code_id(out, node->operands));
    if (node->operands->next)
        cw_code(out, ", v%u", cw_code_id(out, node->operands->next));
    cw_code(out, ");\n");
    /* None of them adds more than 1 to a magnitude. */
    return cw_rule_node_is_condition(node) ? 0 : saturate(out, node, bound + 1);
}

static void write_argument(cw_emitter *out, const cw_rule_node *argument)
{
    if (argument)
        cw_code(out, ", v%u%s", cw_code_id(out, argument), out->form->lane);
    else
        cw_code(out, ", 0");
}

static double emit_call_back(cw_emitter *out, const cw_rule_node *node)
{
    const cw_form *form = out->form;
    emit_operands(out, node);
    declare(out, node);
    if (node->kind == CW_NODE_POSITION) {
        cw_code(out, "%scw_position(frame, %s", form->each_cell, form->cell);
        write_argument(out, node->operands);
        cw_code(out, ", %u, %u));\n", out->program->scope.space->dimensions, cw_code_id(out, node));
        return CW_LARGEST;
    }
    const char *for_integers = node->kind == CW_NODE_CALL ? cw_functions[node->index].for_integers : NULL;
    if (for_integers) {
        const uint32_t a = cw_code_id(out, node->operands), b = cw_code_id(out, node->operands->next);
        cw_code(out, "%s%s_divides_as_integers(v%u, v%u)) ? %s_%s(v%u, v%u) : ", form->all_cells, form->real, a, b,
                form->real, for_integers, a, b);
    }
    if (node->kind == CW_NODE_DRAW)
        cw_code(out, "%scw_library.draw(frame, %s, %u, %u", form->each_cell, form->cell, node->place, node->index);
    else
        cw_code(out, "%scw_library.call(%u", form->each_cell, node->index);
    write_argument(out, node->operands);
    write_argument(out, node->operands ? node->operands->next : NULL);
    cw_code(out, "%s));\n", node->kind == CW_NODE_DRAW ? "" : ", tolerance");
    return CW_LARGEST;
}

/* Where this count is kept for later rules; CW_KEPT_COUNTS if it is not. */
static uint32_t count_slot(cw_emitter *out, const cw_rule_node *node)
{
    if (node->operands->kind != CW_NODE_CONSTANT)
        return CW_KEPT_COUNTS;
    uint32_t slot = 0;
    while (slot < out->kept_count && !cw_same_expression(out->kept_counts[slot], node))
        slot++;
    if (slot == out->kept_count && slot < CW_KEPT_COUNTS)
        out->kept_counts[out->kept_count++] = node;
    return slot;
}

static double emit_count(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t known = out->kept_count, slot = count_slot(out, node);
    const bool inlined = slot >= known && out->counts_written++ < INLINED_COUNTS;
    cw_code_node(out, node->operands);
    if (slot < CW_KEPT_COUNTS)
        cw_code(out, "if (!(counted & 1U << %u)) counted |= 1U << %u, counts[%u] = ", slot, slot, slot);
    else
        declare(out, node);
    cw_code(out, "%s_count%s(planes + %u * size * WIDTH, cell, offsets, NEIGHBORS, WIDTH, v%u, %d, tolerance);\n",
            out->form->real, inlined ? "" : "_apart", node->index, cw_code_id(out, node->operands),
            node->operands->kind == CW_NODE_CONSTANT);
    if (slot < CW_KEPT_COUNTS) {
        declare(out, node);
        cw_code(out, "counts[%u];\n", slot);
    }
    return CW_MAX_NEIGHBORS;
}

static bool is_small_integer(const cw_rule_node *node)
{
    return node->kind == CW_NODE_COUNT ||
           (node->kind == CW_NODE_CONSTANT && fabs(node->number) <= CW_MAX_NEIGHBORS && cw_real_whole(node->number));
}

static void emit_comparison(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *left = node->operands, *right = left->next;
    const bool exact = is_small_integer(left) && is_small_integer(right) && out->program->scope.space->tolerance < 0.5;
    emit_operands(out, node);
    declare(out, node);
    cw_code(out, "%s_%s(v%u, v%u, %s);\n", out->form->real, cw_operation_name(right->joiner), cw_code_id(out, left),
            cw_code_id(out, right), exact ? "0" : "tolerance");
}

static bool is_plain_load(const cw_emitter *out, const cw_rule_node *node)
{
    return out->program->width == 1 &&
           (node->kind == CW_NODE_NEIGHBOR || node->kind == CW_NODE_VARIABLE || node->kind == CW_NODE_BROADCAST);
}

double cw_code_node(cw_emitter *out, const cw_rule_node *node)
{
    if (cw_is_hoisted(out, node) || (node->kind == CW_NODE_POSITION && out->form->has_positions))
        return out->form->emit(out, node);
    switch (node->kind) {
    case CW_NODE_CONSTANT:
        return emit_splat(out, node, cw_literal_of(node->number).text, isnan(node->number) ? 0 : fabs(node->number));
    case CW_NODE_TIME:
        return emit_splat(out, node, "frame->time_ms", 0x1p63);
    case CW_NODE_ARITHMETIC:
        return emit_arithmetic(out, node);
    case CW_NODE_CALL:
        if (cw_functions[node->index].operation)
            return emit_operation(out, node, cw_functions[node->index].operation);
        return emit_call_back(out, node);
    case CW_NODE_DRAW:
    case CW_NODE_POSITION:
        return emit_call_back(out, node);
    case CW_NODE_COUNT:
        return emit_count(out, node);
    case CW_NODE_TRUTH:
        declare(out, node);
        cw_code(out, "%s_truth_of(%d, %d);\n", out->form->real, node->truth.yes, node->truth.no);
        return 0;
    case CW_NODE_NOT:
        return emit_operation(out, node, "negation");
    default:
        if (is_plain_load(out, node))
            return emit_load(out, node);
        if (node->kind != CW_NODE_COMPARISON || cw_rule_node_compares_tuples(out->program, node))
            return out->form->emit(out, node);
        emit_comparison(out, node);
        return 0;
    }
}
