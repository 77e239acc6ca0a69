/* The tokens of a project's rules, for finding out how a rule was read. */
#include <cellwarp/output.h>

#include <inttypes.h>

#include "celldevs/format/project.h"
#include "celldevs/rules/syntax/lexer.h"

static void print_token(const cw_token *token, FILE *out)
{
    static const char *const kinds[] = {[CW_TOKEN_NUMBER] = "number",
                                        [CW_TOKEN_SYMBOL] = "symbol",
                                        [CW_TOKEN_NAME] = "name",
                                        [CW_TOKEN_VARIABLE] = "variable",
                                        [CW_TOKEN_PORT] = "port"};
    fprintf(out, "%s:%" PRIu64 ":%" PRIu32 ": %s %s", token->where.file, token->where.line, token->where.column,
            kinds[token->kind], token->text);
    if (token->kind == CW_TOKEN_NUMBER)
        fprintf(out, " = %.17g", cw_token_value(token));
    fputc('\n', out);
}

static bool print_rule_set(const cw_loaded_space *space, const cw_rule_text *set, FILE *out)
{
    cw_tokens tokens;
    const bool ok = cw_tokens_read(&tokens, &space->scope, set, 1);
    fprintf(out, "[%s] in %s\n", set->name, space->section->name.text);
    for (size_t i = 0; ok && tokens.items[i].kind != CW_TOKEN_END; i++)
        print_token(&tokens.items[i], out);
    cw_tokens_release(&tokens);
    return ok;
}

bool cw_project_write_tokens(const cw_project *project, FILE *out, cw_error *error)
{
    for (size_t i = 0; i < project->spaces.count; i++) {
        const cw_loaded_space *space = cw_loaded_space_at(project, i);
        for (size_t k = 0; k < space->rule_sets.count; k++)
            if (!print_rule_set(space, (const cw_rule_text *)space->rule_sets.items + k, out))
                return cw_error_set(error, "out of memory");
    }
    return true;
}
