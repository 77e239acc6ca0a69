#include "celldevs/rules/generator/lane_form.h"

#include <math.h>

#include "celldevs/rules/generator/shapes.h"

static double emit_choice(cw_emitter *out, const cw_rule_node *node)
{
    const cw_rule_node *test = node->operands, *if_true = test->next, *if_false = if_true->next;
    const uint32_t id = cw_code_id(out, node), tested = cw_code_id(out, test);
    double bound = 0;
    for (const cw_rule_node *branch = if_true; branch; branch = branch->next)
        bound = fmax(bound, cw_code_node(out, branch));
    if (cw_has_one_outcome(node)) {
        cw_code(out, "cw_lanes v%u = v%u;\n", id, cw_code_id(out, if_true));
        return bound;
    }
    if (cw_is_hoisted(out, node))
        cw_code(out,
                "const cw_lanes_truth v%u = {cw_mask_from_bits(yes%u >> shift), cw_mask_from_bits(no%u >> shift)};\n",
                tested, id, id);
    else
        cw_code_node(out, test);
    cw_code(out, "cw_lanes v%u = cw_lanes_select(v%u.yes, v%u, v%u);\n", id, tested, cw_code_id(out, if_true),
            cw_code_id(out, if_false));
    if (if_false->next)
        cw_code(out, "v%u = cw_lanes_select(cw_lanes_undecided(v%u), v%u, v%u);\n", id, tested,
                cw_code_id(out, if_false->next), id);
    return bound;
}

static double emit_logic(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        cw_code_node(out, operand);
    cw_code(out, "cw_lanes_truth v%u = v%u;\n", id, cw_code_id(out, node->operands));
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        cw_code(out, "v%u = cw_lanes_%s(v%u, v%u);\n", id, cw_operation_name(operand->joiner), id,
                cw_code_id(out, operand));
    return 0;
}

static double emit_lanes(cw_emitter *out, const cw_rule_node *node)
{
    const uint32_t id = cw_code_id(out, node);
    switch (node->kind) {
    case CW_NODE_CHOICE:
        return emit_choice(out, node);
    case CW_NODE_COUNT:
        cw_code(out, "cw_lanes v%u = cw_sum_in_lanes(sum%u, COUNT_DIGITS, shift);\n", id, id);
        return CW_MAX_NEIGHBORS;
    case CW_NODE_DRAW:
        cw_code(out, "cw_lanes v%u = cw_lanes_load(drawn%u + shift);\n", id, id);
        return CW_LARGEST;
    case CW_NODE_POSITION:
        cw_code(out, "cw_lanes v%u = cw_lanes_position(frame, cell, %u);\n", id, (uint32_t)node->operands->number);
        return 0x1p63;
    default:
        return emit_logic(out, node);
    }
}

const cw_form cw_lane_form = {"cw_lanes",
                              .splat = "cw_lanes_splat",
                              .load = "cw_lanes_load",
                              .each_cell = "CW_EACH_LIVE_LANE(live, lane, ",
                              .all_cells = "cw_lanes_all(live, ",
                              .cell = "cell + lane",
                              .lane = "[lane]",
                              .has_positions = true,
                              .emit = emit_lanes};
