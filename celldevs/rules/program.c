#include "celldevs/rules/program.h"

#include <math.h>
#include <stdlib.h>

#include "celldevs/rules/conflicts.h"
#include "celldevs/rules/interpreter.h"
#include "celldevs/rules/syntax/parser.h"
#include "celldevs/rules/syntax/traps.h"

/* The shortest rule, `0 0 { t }`, has five tokens. Node numbers must leave room for a fault's cause. */
enum { FEWEST_RULE_TOKENS = 5, MOST_TOKENS = 100000000 };

static bool allocate(cw_program *program, const cw_rule_text *sets)
{
    if (!cw_tokens_read(&program->tokens, &program->scope, sets, program->set_count) ||
        program->tokens.count > MOST_TOKENS)
        return false;
    const size_t tokens = program->tokens.count + 1;
    program->nodes = calloc(tokens * CW_NODES_PER_TOKEN, sizeof *program->nodes);
    program->rules = calloc(tokens / FEWEST_RULE_TOKENS + 1, sizeof *program->rules);
    program->rounded = calloc(tokens, sizeof *program->rounded);
    program->sets = calloc(program->set_count + 1, sizeof *program->sets);
    program->runners = calloc(program->set_count + 1, sizeof *program->runners);
    return program->nodes && program->rules && program->rounded && program->sets && program->runners;
}

static bool parse_sets(cw_program *program, const cw_rule_text *texts, const cw_warnings *warnings, cw_error *error)
{
    cw_parser parser = {program, program->tokens.items, .warnings = warnings, .error = error};
    cw_evaluate *evaluate = program->scope.check_conflicts ? cw_interpret_without_conflicts : cw_interpret;
    for (uint32_t i = 0; i < program->set_count; i++) {
        const cw_rule_text *text = &texts[i];
        cw_rule_set *set = &program->sets[i];
        *set = (cw_rule_set){program, text->name, .where = text->where, .handles_input = text->handles_input};
        if (text->handles_input && text->otherwise >= 0)
            set->otherwise = &program->sets[text->otherwise];
        parser.handles_input = text->handles_input;
        if (!cw_parse_rule_set(&parser, set))
            return false;
        cw_warn_of_traps(set, warnings);
        program->runners[i] = (cw_rule_runner){.evaluate = evaluate, .code = set};
    }
    return true;
}

static int by_number_then_place(const void *left, const void *right)
{
    const cw_token *a = *(const cw_token *const *)left, *b = *(const cw_token *const *)right;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    return (a > b) - (a < b);
}

static void index_rounded_literals(cw_program *program)
{
    for (const cw_token *token = program->tokens.items; token < program->tokens.items + program->tokens.count; token++)
        if (token->kind == CW_TOKEN_NUMBER && cw_token_value(token) != token->number)
            program->rounded[program->rounded_count++] = token;
    qsort(program->rounded, program->rounded_count, sizeof *program->rounded, by_number_then_place);
}

cw_program *cw_program_parse(const cw_rule_scope *scope, const cw_rule_text *sets, uint32_t count,
                             const cw_warnings *warnings, cw_error *error)
{
    cw_program *program = malloc(sizeof *program);
    if (program)
        *program = (cw_program){.scope = *scope, .width = 1, .set_count = count};
    if (!program || !allocate(program, sets)) {
        cw_error_set(error, "out of memory for the rules");
    } else if (parse_sets(program, sets, warnings, error)) {
        index_rounded_literals(program);
        return program;
    }
    cw_program_destroy(program);
    return NULL;
}

void cw_program_destroy(cw_program *program)
{
    if (!program)
        return;
    cw_shared_object_unload(&program->native);
    cw_tokens_release(&program->tokens);
    free(program->nodes);
    free(program->rules);
    free(program->rounded);
    free(program->sets);
    free(program->runners);
    free(program);
}

void cw_program_set_width(cw_program *program, uint32_t width)
{
    program->width = width;
}

const cw_rule_runner *cw_program_runners(const cw_program *program)
{
    return program->runners;
}

const cw_location *cw_program_rounded_literal(const cw_program *program, double value, double tolerance)
{
    const double spelled = fabs(value);
    size_t low = 0, high = program->rounded_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (program->rounded[middle]->number < spelled)
            low = middle + 1;
        else
            high = middle;
    }
    const cw_token *literal = program->rounded[low];
    if (!literal || literal->number != spelled || cw_real_near(spelled, cw_token_value(literal), tolerance))
        return NULL;
    return &literal->where;
}

const cw_location *cw_program_rule_location(const cw_program *program, uint32_t rule)
{
    return &program->rules[rule].token->where;
}
