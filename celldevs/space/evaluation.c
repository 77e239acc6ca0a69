#include "celldevs/space/evaluation.h"

#include "celldevs/space/delays.h"
#include "celldevs/space/saving.h"
#include "celldevs/space/sweeping.h"
#include "devs/layer.h"

enum { NEIGHBORS_SHOWN = 32 };

void cw_observe_transition(cw_pass *pass, size_t place)
{
    cw_node *node = pass->node;
    if (cw_node_saves_on(node, '*'))
        cw_save_whole_cell(pass, place);
    if (cw_is_logged(node, '*'))
        cw_log_simulator(node, CW_STAGE_TRANSITION, '*', cw_block_cell_id(pass->block, place), 0);
}

void cw_finish_cell(cw_pass *pass, size_t place)
{
    if (pass->traced)
        cw_log_simulator(pass->node, CW_STAGE_TRANSITION, 'D', cw_block_cell_id(pass->block, place),
                         pass->last_delay < 0 ? CW_NEVER : pass->least_delay);
    cw_finish_changes(pass, place);
}

static void append_value(cw_error *text, const double *stored, uint32_t width)
{
    const cw_value value = cw_value_of(stored, width);
    for (uint32_t i = 0; i < value.length; i++) {
        const char *before = value.kind == CW_NUMBER ? "" : i ? ", " : "[";
        if (isnan(value.numbers[i]))
            cw_error_set(text, "%s%s?", text->message, before);
        else
            cw_error_set(text, "%s%s%.10g", text->message, before, value.numbers[i]);
    }
    cw_error_set(text, "%s%s", text->message, value.kind == CW_TUPLE ? "]" : "");
}

static void append_neighbor(const cw_pass *pass, size_t place, uint32_t neighbor, cw_error *text)
{
    const cw_space *space = pass->space;
    const size_t at = place + (size_t)space->layout.offsets[neighbor];
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        cw_error_set(text, "%s%s%d", text->message, d ? "," : "\n    (",
                     space->type.neighbors[neighbor * space->type.dimensions + d]);
    cw_error_set(text, "%s) = ", text->message);
    for (uint32_t port = 0; port < space->port_count; port++) {
        if (port)
            cw_error_set(text, "%s  ~%s = ", text->message, space->type.ports[port - 1]);
        append_value(text, cw_pass_value(pass, pass->ports, port, at), pass->width);
    }
}

static void append_neighborhood(const cw_pass *pass, size_t place, cw_error *text)
{
    const cw_space *space = pass->space;
    cw_error_set(text, "%s\nThe cell's neighbourhood:", text->message);
    for (uint32_t k = 0; k < space->type.neighbor_count && k < NEIGHBORS_SHOWN; k++)
        append_neighbor(pass, place, k, text);
    if (space->type.neighbor_count > NEIGHBORS_SHOWN)
        cw_error_set(text, "%s\n    and %u more", text->message, space->type.neighbor_count - NEIGHBORS_SHOWN);
    for (uint32_t variable = 0; variable < space->variable_count; variable++) {
        cw_error_set(text, "%s\n    $%s = ", text->message, space->type.variables[variable]);
        append_value(text, cw_pass_value(pass, pass->frame.variables, variable, place), pass->width);
    }
}

static __attribute__((cold)) void judge(cw_pass *pass, size_t place, int32_t rules, cw_verdict verdict)
{
    if (verdict == CW_RULE_UNDECIDED) {
        cw_node_count(pass->node, CW_UNDECIDED_RULES, cw_block_cell_id(pass->block, place), 1);
    } else if (cw_pass_claims_failure(pass, place)) {
        cw_error context;
        cw_pass_describe(pass, place, &context);
        cw_program_explain(pass->space->setup.program, (uint32_t)rules, verdict, &pass->frame, context.message,
                           &pass->failure);
        append_neighborhood(pass, place, &pass->failure);
    }
}

static __attribute__((cold)) void refuse_delay(cw_pass *pass, size_t place)
{
    const cw_location *where = cw_program_rule_location(pass->space->setup.program, pass->frame.rule);
    if (isnan(pass->frame.delay))
        cw_pass_fail(pass, place, where, "the rule's delay is undefined (?)");
    else
        cw_pass_fail(pass, place, where, "the rule's delay is %g ms; it must be from 0 to under 2^31",
                     pass->frame.delay);
}

static void trace_rule(cw_pass *pass, size_t place)
{
    const double facts[] = {(double)cw_program_rule_location(pass->space->setup.program, pass->frame.rule)->line,
                            pass->frame.delay};
    cw_log_content(pass->node, CW_STAGE_TRANSITION, 'R', cw_block_cell_id(pass->block, place), pass->space->id,
                   pass->space->sent_names[0], (cw_value){.kind = CW_TUPLE, .length = 2, .numbers = facts});
}

static inline void take_outputs(cw_pass *pass, size_t place)
{
    const cw_frame *frame = &pass->frame;
    if (isnan(frame->delay)) {
        refuse_delay(pass, place);
        return;
    }
    for (uint32_t i = 0; i < frame->output_count; i++) {
        const double *value = frame->output_values + (size_t)i * pass->width;
        if (!cw_is_change(pass, place, frame->output_ports[i], value))
            continue;
        if (frame->delay > -1 && frame->delay < 0x1p31)
            cw_schedule_change(pass, place, frame->output_ports[i], value, (int64_t)frame->delay * CW_MILLISECOND);
        else
            refuse_delay(pass, place);
    }
}

static void run_in_c(cw_pass *pass, size_t place)
{
    const cw_space *space = pass->space;
    if (space->type.transition)
        space->type.transition(&(cw_cell){pass, place}, space->type.parameters);
    else
        cw_pass_fail(pass, place, space->setup.where, "it is in no zone, and %s has no localTransition", space->name);
}

void cw_take_verdict(cw_pass *pass, size_t place, int32_t rules, cw_verdict verdict)
{
    if (verdict != CW_RULE_FIRED)
        judge(pass, place, rules, verdict);
    else
        take_outputs(pass, place);
    if (pass->traced && verdict == CW_RULE_FIRED)
        trace_rule(pass, place);
    cw_finish_cell(pass, place);
}

static inline void run_cell(cw_pass *pass, size_t place, int32_t rules)
{
    if (rules == CW_NO_RULES) {
        run_in_c(pass, place);
        cw_finish_cell(pass, place);
    } else {
        const cw_rule_runner *runner = &pass->runners[rules];
        cw_take_verdict(pass, place, rules, runner->evaluate(runner->code, &pass->frame, (ptrdiff_t)place));
    }
}

/* A transition in C watches each variable as it asks for it. */
static void run_cell_saving(cw_pass *pass, size_t place, int32_t rules)
{
    for (uint32_t variable = 0; rules != CW_NO_RULES && variable < pass->space->variable_count; variable++)
        cw_watch_variable(pass, variable, place);
    run_cell(pass, place, rules);
    cw_save_changed_variables(pass, place);
}

static bool saves_variables(const cw_pass *pass)
{
    return pass->saving && pass->space->variable_count;
}

void cw_evaluate_with(cw_pass *pass, size_t place, int32_t rules)
{
    if (saves_variables(pass))
        run_cell_saving(pass, place, rules);
    else
        run_cell(pass, place, rules);
}

/* Most cells that a front wakes stay as they are, so that outcome is recognised first. */
static void evaluate_listed_alike(cw_pass *pass, int32_t rules)
{
    cw_frame *frame = &pass->frame;
    const cw_rule_runner runner = pass->runners[rules];
    const double *reference = pass->reference;
    for (const uint32_t *place = pass->woken.list, *end = place + pass->woken.count; place < end; place++) {
        const cw_verdict verdict = runner.evaluate(runner.code, frame, *place);
        const bool repeats = verdict == CW_RULE_FIRED && frame->output_count == 1 && frame->output_ports[0] == 0 &&
                             cw_bits_of(frame->output_values[0]) == cw_bits_of(reference[*place]);
        if (!repeats || isnan(frame->delay))
            cw_take_verdict(pass, *place, rules, verdict);
    }
}

static void decode_for_listed(cw_pass *pass)
{
    const cw_layout *layout = &pass->space->layout;
    for (const uint32_t *cell = pass->woken.list; cell < pass->woken.list + pass->woken.count; cell++)
        for (const ptrdiff_t *to = layout->distinct_offsets; to < layout->distinct_offsets + layout->distinct_count;
             to++)
            pass->decoded[*cell + *to] = cw_narrow_value(pass->block, (size_t)(*cell + *to));
}

static void evaluate_listed(cw_pass *pass)
{
    const cw_block *block = pass->block;
    if (pass->narrow)
        decode_for_listed(pass);
    if (!block->zone_count && block->rules != CW_NO_RULES && pass->plain && !pass->traced && !saves_variables(pass))
        evaluate_listed_alike(pass, block->rules);
    else
        for (size_t i = 0; i < pass->woken.count; i++)
            cw_evaluate_with(pass, pass->woken.list[i], cw_block_rules(block, pass->woken.list[i]));
    pass->woken.count = 0;
}

/* A sweep gives a cell's ports in their own order, where a log shows them as the rule wrote them. */
static bool may_sweep(const cw_pass *pass)
{
    const bool order_shows = pass->space->port_count > 1 && (pass->node->simulation->logs_any || pass->block->linked);
    return pass->plain && !pass->traced && !order_shows;
}

/* Takes the cells of one rule set out of `woken`, and runs them. With no `zone`, that is all that are left. */
static __attribute__((noinline)) void evaluate_zone(cw_pass *pass, int32_t rules, const uint64_t *zone)
{
    const size_t words = pass->space->layout.words;
    uint64_t *todo = pass->woken.set;
    if (zone) {
        todo = pass->todo;
        for (size_t word = 0; word < words; word++) {
            todo[word] = pass->woken.set[word] & zone[word];
            pass->woken.set[word] &= ~zone[word];
        }
    }
    if (rules != CW_NO_RULES && pass->runners[rules].sweep && may_sweep(pass))
        cw_sweep_cells(pass, &pass->runners[rules], todo);
    if (cw_is_empty(todo, words))
        return;
    if (pass->narrow)
        cw_decode_around(pass, todo);
    for (size_t word = 0; word < words; word++) {
        CW_FOR_EACH_BIT (place, word, todo[word])
            cw_evaluate_with(pass, place, rules);
        todo[word] = 0;
    }
}

void cw_evaluate_woken(cw_pass *pass)
{
    const cw_block *block = pass->block;
    if (!pass->dense) {
        evaluate_listed(pass);
        return;
    }
    for (uint32_t i = 0; i < block->zone_count; i++)
        evaluate_zone(pass, block->zones[i].rules, block->zones[i].cells);
    evaluate_zone(pass, block->rules, NULL);
}
