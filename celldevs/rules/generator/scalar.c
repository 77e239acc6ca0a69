/* The expressions that skip operands, send, fault or handle tuples, in the interpreter's order. */
#include "celldevs/rules/generator/generator.h"

#include <math.h>

/* Declares pN, the address of any node's value. */
static void emit_value(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    if (cw_rule_node_may_be_tuple(node) && node->kind != CW_NODE_INPUT && node->kind != CW_NODE_TUPLE) {
        cw_code(out, "const double *p%u = ", id);
        cw_code_address(out, node);
        cw_code(out, ";\n");
        return;
    }
    cw_code(out, "double p%u[WIDTH];\n", id);
    if (node->kind == CW_NODE_TUPLE) {
        cw_code(out, "cw_value_begin(p%u, WIDTH, %u);\n", id, node->index);
        uint32_t at = 0;
        for (const cw_rule_node *element = node->operands; element; element = element->next) {
            cw_code_node(out, element);
            cw_code(out, "p%u[%u] = v%u;\n", id, ++at, cw_code_id(out, element));
        }
    } else if (node->kind != CW_NODE_INPUT) {
        cw_code_node(out, node);
        cw_code(out, "cw_value_set(p%u, WIDTH, v%u);\n", id, id);
    } else if (node->index == CW_THIS_PORT) {
        cw_code(out, "frame->port_value(frame, cell, frame->this_port, p%u);\n", id);
    } else {
        cw_code(out, "frame->port_value(frame, cell, %u, p%u);\n", node->index, id);
    }
}

void cw_code_store_number(cw_emitter *out, const cw_rule_node *number, const char *destination)
{
    cw_code_node(out, number);
    cw_code(out, "*(%s) = %s(v%u);\n", destination, number->kind == CW_NODE_CONSTANT ? "" : "cw_real_canonical",
            cw_code_id(out, number));
}

void cw_code_store(cw_emitter *out, const cw_rule_node *value, const char *destination)
{
    if (out->program->width == 1) {
        cw_code_store_number(out, value, destination);
    } else {
        emit_value(out, value);
        cw_code(out, "cw_value_copy(%s, p%u, WIDTH);\n", destination, cw_code_id(out, value));
    }
}

static void emit_send(cw_emitter *out, const cw_rule_node *node)
{
    cw_code(out, "{\ndouble sent[WIDTH];\n");
    cw_code_store(out, node->operands, "sent");
    cw_code(out, "frame->send(frame, cell, %u, sent);\n}\ndouble v%u = 0;\n", node->index, cw_code_id(out, node));
}

static void emit_branch(cw_emitter *out, const cw_rule_node *choice, const cw_rule_node *branch, const char *chosen)
{
    cw_code(out, "{\nconst cw_real_truth test = v%u;\nconst bool chosen = %s;\nif (%s) {\n",
            cw_code_id(out, choice->operands), chosen, branch->traits & CW_SENDS ? "true" : "chosen");
    cw_code_node(out, branch);
    cw_code(out, "if (chosen) v%u = v%u;\n}}\n", cw_code_id(out, choice), cw_code_id(out, branch));
}

static void emit_choice(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *if_true = node->operands->next, *if_false = if_true->next, *if_undefined = if_false->next;
    cw_code_node(out, node->operands);
    cw_code(out, "double v%u = 0;\n", cw_code_id(out, node));
    emit_branch(out, node, if_true, "test.yes");
    emit_branch(out, node, if_false, if_undefined ? "test.no" : "!test.yes");
    if (if_undefined)
        emit_branch(out, node, if_undefined, "cw_real_undecided(test)");
}

static const char *when_needed(const cw_rule_node *operand)
{
    if (operand->traits & CW_SENDS || operand->joiner == CW_EQV)
        return "true";
    if (operand->joiner == CW_XOR)
        return "!cw_real_undecided(left)";
    return operand->joiner == CW_OR ? "!left.yes" : "!left.no";
}

static void emit_logic(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    cw_code_node(out, node->operands);
    cw_code(out, "cw_real_truth v%u = v%u;\n", id, cw_code_id(out, node->operands));
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next) {
        cw_code(out, "{\ncw_real_truth left = v%u, right = {0};\nif (%s) {\n", id, when_needed(operand));
        cw_code_node(out, operand);
        cw_code(out, "right = v%u;\n}\nv%u = cw_real_%s(left, right);\n}\n", cw_code_id(out, operand), id,
                cw_operation_name(operand->joiner));
    }
}

static void emit_tuple_comparison(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *left = node->operands, *right = left->next;
    emit_value(out, left);
    emit_value(out, right);
    cw_code(out, "cw_real_truth v%u = cw_real_known(%scw_value_equal(p%u, p%u, WIDTH, tolerance));\n",
            cw_code_id(out, node), right->joiner == CW_EQUAL ? "" : "!", cw_code_id(out, left), cw_code_id(out, right));
}

static double emit_scalar(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    switch (node->kind) {
    case CW_NODE_CHOICE:
        emit_choice(out, node);
        break;
    case CW_NODE_LOGIC:
        emit_logic(out, node);
        break;
    case CW_NODE_COMPARISON:
        emit_tuple_comparison(out, node);
        break;
    case CW_NODE_SEND:
        emit_send(out, node);
        break;
    case CW_NODE_UNKNOWN:
        cw_code(out, "double v%u = cw_fault(frame, %u, CW_FAULT_UNKNOWN_NAME);\n", id, id);
        break;
    case CW_NODE_ELEMENT:
        emit_value(out, node->operands);
        cw_code(out, "double v%u = cw_value_element(p%u, WIDTH, %u, frame, %u);\n", id, cw_code_id(out, node->operands),
                node->index, id);
        break;
    default:
        emit_value(out, node);
        cw_code(out, "double v%u = cw_value_number(p%u, WIDTH, frame, %u);\n", id, id, id);
    }
    return INFINITY;
}

const cw_form cw_scalar_form = {"cw_real",        .splat = "",    .load = "*", .each_cell = "(",
                                .all_cells = "(", .cell = "cell", .lane = "",  .emit = emit_scalar};
