#include "celldevs/rules/interpreter.h"

#include "celldevs/rules/functions/functions.h"

typedef struct {
    const cw_program *program;
    cw_frame *frame;
    ptrdiff_t cell, width;
    double tolerance;
    /* The latest count, which the next rule is likely to ask for again. */
    const double *counted_on;
    double counted, count;
} evaluation;

static double compound_number(evaluation *run, const cw_rule_node *node);
static cw_real_truth truth(evaluation *run, const cw_rule_node *node);

static evaluation begin(const cw_program *program, cw_frame *frame, ptrdiff_t cell)
{
    return (evaluation){program, frame, cell, program->width, .tolerance = program->scope.space->tolerance};
}

static ptrdiff_t index_on(const evaluation *run, uint32_t plane)
{
    return plane * run->frame->plane_size + run->cell;
}

CW_INLINE const double *neighbor(const evaluation *run, const cw_rule_node *node)
{
    return run->frame->planes + (index_on(run, node->index) + run->frame->offsets[node->neighbor]) * run->width;
}

static double *variable(const evaluation *run, const cw_rule_node *node)
{
    return run->frame->variables + index_on(run, node->index) * run->width;
}

/* Most operands are leaves, and are not worth a call. */
CW_INLINE double number(evaluation *run, const cw_rule_node *node)
{
    if (node->kind == CW_NODE_CONSTANT)
        return node->number;
    if (node->kind == CW_NODE_NEIGHBOR && run->width == 1)
        return *neighbor(run, node);
    return compound_number(run, node);
}

static void build_tuple(evaluation *run, const cw_rule_node *node, double *tuple)
{
    cw_value_begin(tuple, run->width, node->index);
    for (const cw_rule_node *element = node->operands; element; element = element->next)
        *++tuple = number(run, element);
}

/* Where the value is stored, or else `scratch`, filled. */
static const double *value(evaluation *run, const cw_rule_node *node, double *scratch)
{
    const cw_frame *frame = run->frame;
    switch (node->kind) {
    case CW_NODE_NEIGHBOR:
        return neighbor(run, node);
    case CW_NODE_VARIABLE:
        return variable(run, node);
    case CW_NODE_BROADCAST:
        return frame->broadcasts + node->index * run->width;
    case CW_NODE_INPUT:
        frame->port_value(frame, run->cell, node->index == CW_THIS_PORT ? frame->this_port : node->index, scratch);
        return scratch;
    case CW_NODE_TUPLE:
        build_tuple(run, node, scratch);
        return scratch;
    default:
        cw_value_set(scratch, run->width, number(run, node));
        return scratch;
    }
}

static void store(evaluation *run, const cw_rule_node *node, double *to)
{
    double scratch[run->width];
    cw_value_copy(to, value(run, node, scratch), run->width);
}

static double stored_number(evaluation *run, const cw_rule_node *node)
{
    double scratch[run->width];
    return cw_value_number(value(run, node, scratch), run->width, run->frame, cw_rule_node_number(run->program, node));
}

static double element(evaluation *run, const cw_rule_node *node)
{
    double scratch[run->width];
    const double *tuple = value(run, node->operands, scratch);
    return cw_value_element(tuple, run->width, node->index, run->frame, cw_rule_node_number(run->program, node));
}

static double send_value(evaluation *run, const cw_rule_node *node)
{
    double sent[run->width];
    store(run, node->operands, sent);
    run->frame->send(run->frame, run->cell, node->index, sent);
    return 0;
}

static double calculate(cw_operator joiner, double a, double b, double tolerance)
{
    switch (joiner) {
    case CW_ADD:
        return a + b;
    case CW_SUBTRACT:
        return a - b;
    case CW_MULTIPLY:
        return a * b;
    default:
        return cw_real_divide(a, b, tolerance);
    }
}

static double arithmetic(evaluation *run, const cw_rule_node *node)
{
    double result = number(run, node->operands);
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        result = cw_real_saturate(calculate(operand->joiner, result, number(run, operand), run->tolerance));
    return result;
}

static double call(evaluation *run, const cw_rule_node *node)
{
    const cw_rule_node *first = node->operands, *second = first ? first->next : NULL;
    const double a = first ? number(run, first) : 0;
    const double b = second ? number(run, second) : 0;
    if (node->kind == CW_NODE_DRAW)
        return cw_distribution_draw(run->frame, run->cell, node->place, node->index, a, b);
    return cw_function_call(node->index, a, b, run->tolerance);
}

static double count(evaluation *run, const cw_rule_node *node)
{
    const double wanted = number(run, node->operands);
    const double *plane = run->frame->planes + node->index * run->frame->plane_size * run->width;
    if (plane != run->counted_on || wanted != run->counted) {
        const uint32_t neighbors = run->program->scope.space->neighbor_count;
        run->count =
            cw_real_count(plane, run->cell, run->frame->offsets, neighbors, run->width, wanted, false, run->tolerance);
        run->counted_on = plane;
        run->counted = wanted;
    }
    return run->count;
}

static double choice(evaluation *run, const cw_rule_node *node)
{
    const cw_real_truth test = truth(run, node->operands);
    const cw_rule_node *if_true = node->operands->next, *if_false = if_true->next;
    const cw_rule_node *chosen = test.yes ? if_true : test.no || !if_false->next ? if_false : if_false->next;
    double result = 0;
    for (const cw_rule_node *branch = if_true; branch; branch = branch->next) {
        if (branch == chosen)
            result = number(run, branch);
        else if (branch->traits & CW_SENDS)
            number(run, branch);
    }
    return result;
}

static double compound_number(evaluation *run, const cw_rule_node *node)
{
    switch (node->kind) {
    case CW_NODE_TIME:
        return run->frame->time_ms;
    case CW_NODE_ARITHMETIC:
        return arithmetic(run, node);
    case CW_NODE_CALL:
    case CW_NODE_DRAW:
        return call(run, node);
    case CW_NODE_COUNT:
        return count(run, node);
    case CW_NODE_POSITION:
        return cw_position(run->frame, run->cell, number(run, node->operands), run->program->scope.space->dimensions,
                           cw_rule_node_number(run->program, node));
    case CW_NODE_CHOICE:
        return choice(run, node);
    case CW_NODE_ELEMENT:
        return element(run, node);
    case CW_NODE_SEND:
        return send_value(run, node);
    case CW_NODE_UNKNOWN:
        return cw_fault(run->frame, cw_rule_node_number(run->program, node), CW_FAULT_UNKNOWN_NAME);
    default:
        return stored_number(run, node);
    }
}

static bool values_equal(evaluation *run, const cw_rule_node *left, const cw_rule_node *right)
{
    double left_scratch[run->width], right_scratch[run->width];
    const double *a = value(run, left, left_scratch);
    return cw_value_equal(a, value(run, right, right_scratch), run->width, run->tolerance);
}

CW_INLINE cw_real_truth comparison(evaluation *run, const cw_rule_node *node)
{
    const cw_rule_node *left = node->operands, *right = left->next;
    if (cw_rule_node_compares_tuples(run->program, node))
        return cw_real_known(values_equal(run, left, right) == (right->joiner == CW_EQUAL));
    const double a = number(run, left);
    const double b = number(run, right);
    switch (right->joiner) {
    case CW_EQUAL:
        return cw_real_equal(a, b, run->tolerance);
    case CW_UNEQUAL:
        return cw_real_unequal(a, b, run->tolerance);
    case CW_LESS:
        return cw_real_less(a, b, run->tolerance);
    case CW_AT_MOST:
        return cw_real_at_most(a, b, run->tolerance);
    case CW_GREATER:
        return cw_real_greater(a, b, run->tolerance);
    default:
        return cw_real_at_least(a, b, run->tolerance);
    }
}

/* An operand that is skipped counts as undefined, which leaves the result as it must be. */
static cw_real_truth unless_skipped(evaluation *run, const cw_rule_node *operand, bool decided)
{
    return decided && !(operand->traits & CW_SENDS) ? (cw_real_truth){false, false} : truth(run, operand);
}

static cw_real_truth connect(evaluation *run, cw_real_truth left, const cw_rule_node *right)
{
    switch (right->joiner) {
    case CW_AND:
        return cw_real_conjunction(left, unless_skipped(run, right, left.no));
    case CW_OR:
        return cw_real_disjunction(left, unless_skipped(run, right, left.yes));
    case CW_XOR:
        return cw_real_exclusion(left, unless_skipped(run, right, cw_real_undecided(left)));
    case CW_IMP:
        return cw_real_implication(left, unless_skipped(run, right, left.no));
    default:
        return cw_real_equivalence(left, truth(run, right));
    }
}

static cw_real_truth logic(evaluation *run, const cw_rule_node *node)
{
    cw_real_truth result = truth(run, node->operands);
    for (const cw_rule_node *operand = node->operands->next; operand; operand = operand->next)
        result = connect(run, result, operand);
    return result;
}

static cw_real_truth truth(evaluation *run, const cw_rule_node *node)
{
    switch (node->kind) {
    case CW_NODE_COMPARISON:
        return comparison(run, node);
    case CW_NODE_LOGIC:
        return logic(run, node);
    case CW_NODE_NOT:
        return cw_real_negation(truth(run, node->operands));
    default:
        return node->truth;
    }
}

static void act(evaluation *run, const cw_rule *rule)
{
    cw_frame *frame = run->frame;
    frame->rule = cw_rule_number(run->program, rule);
    frame->delay = cw_real_canonical(number(run, rule->delay));
    uint32_t outputs = 0;
    for (const cw_rule_node *statement = rule->statements; statement; statement = statement->next) {
        if (statement->kind == CW_NODE_OUTPUT) {
            frame->output_ports[outputs] = statement->index;
            store(run, statement->operands, frame->output_values + outputs++ * run->width);
        } else if (statement->kind == CW_NODE_ASSIGNMENT) {
            store(run, statement->operands, variable(run, statement));
        } else {
            number(run, statement);
        }
    }
    frame->output_count = outputs;
}

cw_real_truth cw_interpret_condition(const cw_program *program, const cw_rule *rule, cw_frame *frame, ptrdiff_t cell)
{
    evaluation run = begin(program, frame, cell);
    return truth(&run, rule->condition);
}

void cw_interpret_action(const cw_program *program, const cw_rule *rule, cw_frame *frame, ptrdiff_t cell)
{
    evaluation run = begin(program, frame, cell);
    act(&run, rule);
}

cw_verdict cw_interpret(const void *code, cw_frame *frame, ptrdiff_t cell)
{
    evaluation run = begin(((const cw_rule_set *)code)->program, frame, cell);
    frame->fault = 0;
    for (const cw_rule_set *set = code; set; set = set->otherwise) {
        for (const cw_rule *rule = set->rules; rule < set->end; rule++) {
            const bool holds = truth(&run, rule->condition).yes;
            if (holds && !frame->fault)
                act(&run, rule);
            if (holds || frame->fault)
                return frame->fault ? CW_RULE_FAULT : CW_RULE_FIRED;
        }
    }
    return cw_no_rule_fired(code, frame, cell);
}

static void send_nowhere(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *sent)
{
    (void)frame, (void)cell, (void)output, (void)sent;
}

cw_verdict cw_evaluate_muted(cw_evaluate *evaluate, const void *code, cw_frame *frame, ptrdiff_t cell)
{
    void (*const send)(cw_frame *, ptrdiff_t, uint32_t, const double *) = frame->send;
    frame->send = send_nowhere;
    const cw_verdict verdict = evaluate(code, frame, cell);
    frame->send = send;
    return verdict;
}

static cw_verdict look_for_undefined(const void *code, cw_frame *frame, ptrdiff_t cell)
{
    const cw_rule_set *set = code;
    for (const cw_rule *rule = set->rules; rule < set->end; rule++)
        if (!cw_interpret_condition(set->program, rule, frame, cell).no)
            return CW_RULE_UNDECIDED;
    return CW_RULE_NONE_HOLDS;
}

cw_verdict cw_no_rule_fired(const void *code, cw_frame *frame, ptrdiff_t cell)
{
    const cw_rule_set *set = code;
    while (set->otherwise)
        set = set->otherwise;
    return set->random ? CW_RULE_UNDECIDED : cw_evaluate_muted(look_for_undefined, set, frame, cell);
}

static bool is_foldable(const cw_rule_node *node)
{
    for (const cw_rule_node *operand = node->operands; operand; operand = operand->next)
        if (operand->kind != CW_NODE_CONSTANT && operand->kind != CW_NODE_TRUTH)
            return false;
    return node->kind == CW_NODE_ARITHMETIC || node->kind == CW_NODE_CALL || node->kind == CW_NODE_CHOICE ||
           cw_rule_node_is_condition(node);
}

void cw_rule_node_fold(const cw_program *program, cw_rule_node *node)
{
    if (!is_foldable(node))
        return;
    cw_frame unused = {0};
    evaluation run = begin(program, &unused, 0);
    if (cw_rule_node_is_condition(node))
        *node = (cw_rule_node){CW_NODE_TRUTH, .truth = truth(&run, node), .token = node->token};
    else
        *node = (cw_rule_node){CW_NODE_CONSTANT, .number = cw_real_canonical(number(&run, node)), .token = node->token};
}
