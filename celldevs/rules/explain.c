/* Messages for evaluations that fail. */
#include <inttypes.h>
#include <math.h>

#include "celldevs/rules/syntax/names.h"

enum { SHOWN_NEIGHBORS = 32, SHOWN_PLANES = 6 };

static void append_value(cw_error *text, const double *value, uint32_t width)
{
    const uint32_t length = cw_value_length(value, width);
    for (uint32_t i = 0; i < (length ? length : 1); i++) {
        const double number = value[(width > 1) + i];
        const char *before = i ? ", " : length ? "[" : "";
        if (isnan(number))
            cw_error_set(text, "%s%s?", text->message, before);
        else
            cw_error_set(text, "%s%s%.10g", text->message, before, number);
    }
    cw_error_set(text, "%s%s", text->message, length ? "]" : "");
}

static void append_neighbor(cw_error *text, const cw_program *program, const cw_frame *frame, uint32_t neighbor)
{
    const cw_space_type *space = program->scope.space;
    const uint32_t ports = cw_names_length(space->ports), planes = 1 + ports + cw_names_length(space->layers);
    for (uint32_t i = 0; i < space->dimensions; i++)
        cw_error_set(text, "%s%s%" PRId32, text->message, i ? "," : "\n    (",
                     space->neighbors[neighbor * space->dimensions + i]);
    cw_error_set(text, "%s) = ", text->message);
    for (uint32_t plane = 0; plane < planes && plane < SHOWN_PLANES; plane++) {
        if (plane)
            cw_error_set(text, "%s, ~%s = ", text->message,
                         plane <= ports ? space->ports[plane - 1] : space->layers[plane - 1 - ports]);
        const ptrdiff_t at = plane * frame->plane_size + frame->cell + frame->offsets[neighbor];
        append_value(text, frame->planes + at * program->width, program->width);
    }
}

static void explain_none_holds(const cw_rule_set *set, const cw_frame *frame, const char *context, cw_error *error)
{
    const cw_program *program = set->program;
    const cw_space_type *space = program->scope.space;
    cw_error view = {""};
    for (uint32_t i = 0; i < space->neighbor_count && i < SHOWN_NEIGHBORS; i++)
        append_neighbor(&view, program, frame, i);
    if (space->neighbor_count > SHOWN_NEIGHBORS)
        cw_error_set(&view, "%s\n    and %u more", view.message, space->neighbor_count - SHOWN_NEIGHBORS);
    for (uint32_t i = 0; i < cw_names_length(space->variables); i++) {
        cw_error_set(&view, "%s\n    $%s = ", view.message, space->variables[i]);
        append_value(&view, frame->variables + (i * frame->plane_size + frame->cell) * program->width, program->width);
    }
    cw_error_at(error, &set->where,
                "no rule holds in [%s] for %s\nAdd a rule for this case, or a last one whose condition is { t }. "
                "The cell's neighbourhood:%s",
                set->name, context, view.message);
}

static void explain_conflict(const cw_program *program, const cw_frame *frame, const char *context, cw_error *error)
{
    const cw_location *first = cw_program_rule_location(program, frame->rule);
    const cw_location *second = cw_program_rule_location(program, frame->fault / CW_FAULT_CAUSES);
    if (frame->fault % CW_FAULT_CAUSES == CW_FAULT_NO_MEMORY)
        cw_error_at(error, second, "out of memory while comparing rules for %s", context);
    else
        cw_error_at(error, second, "two rules hold with different results for %s: this one and the one at %s:%" PRIu64,
                    context, first->file, first->line);
}

static void explain_fault(const cw_program *program, uint32_t fault, const char *context, cw_error *error)
{
    const cw_node *node = &program->nodes[fault / CW_FAULT_CAUSES];
    cw_error text;
    switch (fault % CW_FAULT_CAUSES) {
    case CW_FAULT_UNKNOWN_NAME:
        cw_describe_unknown(&program->scope, node, &text);
        break;
    case CW_FAULT_TUPLE_AS_NUMBER:
        cw_error_set(&text, "this holds a tuple, but a number is needed: '!' takes an element");
        break;
    case CW_FAULT_NO_SUCH_ELEMENT:
        cw_error_set(&text, "the tuple has no element %s (they count from 0)", node->token->text);
        break;
    default:
        cw_error_set(&text, "cellPos takes a dimension from 0 to %u", program->scope.space->dimensions - 1);
    }
    cw_error_at(error, &node->token->where, "for %s, %s", context, text.message);
}

void cw_program_explain(const cw_program *program, uint32_t set, cw_verdict verdict, const cw_frame *frame,
                        const char *context, cw_error *error)
{
    if (verdict != CW_RULE_FAULT)
        explain_none_holds(&program->sets[set], frame, context, error);
    else if (frame->fault % CW_FAULT_CAUSES >= CW_FAULT_CONFLICT)
        explain_conflict(program, frame, context, error);
    else
        explain_fault(program, frame->fault, context, error);
}
