#include "celldevs/rules/syntax/parser.h"

#include "celldevs/rules/interpreter.h"

bool cw_parser_accept(cw_parser *parser, const char *text)
{
    const bool found = cw_token_is(parser->token, text);
    parser->token += found;
    return found;
}

bool cw_parser_expect(cw_parser *parser, const char *text)
{
    if (cw_parser_accept(parser, text))
        return true;
    cw_error quoted;
    cw_error_set(&quoted, "'%s'", text);
    return cw_parser_unexpected(parser, quoted.message);
}

/* Habits from other languages, by the token at which parsing stops. */
static const struct {
    const char *before, *at, *after; /* NULL for any */
    const char *mend;
} habits[] = {
    {NULL, "==", NULL, "; equality is written '='"},  {"<", ">", NULL, "; inequality is written '!='"},
    {"=", ">", NULL, "; 'at least' is written '>='"}, {"=", "<", NULL, "; 'at most' is written '<='"},
    {NULL, "/", "/", "; a comment starts with '%'"},  {NULL, "/", "*", "; a comment starts with '%'"},
};

static bool fits(const cw_token *token, const char *text)
{
    return !text || (token && cw_token_is(token, text));
}

static const char *likely_mend(const cw_parser *parser)
{
    const cw_token *token = parser->token, *before = token > parser->program->tokens.items ? token - 1 : NULL;
    if (cw_token_is(token, ",") && before && cw_token_is_integer(before) && cw_token_is_integer(token + 1))
        return "; if that is a decimal comma, write a point";
    for (size_t i = 0; i < sizeof habits / sizeof *habits; i++)
        if (fits(token, habits[i].at) && fits(before, habits[i].before) && fits(token + 1, habits[i].after))
            return habits[i].mend;
    return "";
}

cw_rule_node *cw_parser_unexpected(cw_parser *parser, const char *expected)
{
    const cw_token *token = parser->token;
    if (token->kind == CW_TOKEN_END)
        cw_error_at(parser->error, &token->where, "the rules end here, but %s must follow", expected);
    else if (!cw_parser_refuse_unknown_word(parser))
        cw_error_at(parser->error, &token->where, "expected %s, but found '%s'%s", expected, token->text,
                    likely_mend(parser));
    return NULL;
}

static const char *misfit(const cw_rule_node *node, cw_wanted wanted)
{
    if (wanted == CW_WANT_CONDITION)
        return cw_rule_node_is_condition(node) ? NULL
                                               : "this is a value, but a condition is needed: compare it with another";
    if (cw_rule_node_is_condition(node))
        return "this is a condition, but a value is needed: if(condition, 1, 0) makes one";
    if (wanted == CW_WANT_NUMBER && node->kind == CW_NODE_TUPLE)
        return "this is a tuple, but a number is needed: '!' takes an element";
    return NULL;
}

cw_rule_node *cw_parser_check(cw_parser *parser, cw_rule_node *node, cw_wanted wanted)
{
    const char *complaint = node ? misfit(node, wanted) : NULL;
    if (!complaint)
        return node;
    /* What cut an expression short is the likelier mistake. */
    if (*likely_mend(parser) || parser->token->kind == CW_TOKEN_END)
        return cw_parser_unexpected(parser, "an operator");
    if (!cw_parser_refuse_unknown_word(parser))
        cw_error_at(parser->error, &node->token->where, "%s", complaint);
    return NULL;
}

cw_rule_node *cw_parser_add(cw_parser *parser, cw_rule_node node)
{
    for (const cw_rule_node *operand = node.operands; operand; operand = operand->next)
        node.traits |= operand->traits;
    if (node.kind == CW_NODE_POSITION || node.kind == CW_NODE_TUPLE || node.kind == CW_NODE_ELEMENT)
        node.traits &= ~(uint32_t)CW_DRAWS_OPENLY;
    cw_program *program = parser->program;
    cw_rule_node_fold(program, &node);
    program->nodes[program->node_count] = node;
    return &program->nodes[program->node_count++];
}

cw_rule_node *cw_parser_constant(cw_parser *parser, const cw_token *token, double number)
{
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_CONSTANT, .number = number, .token = token});
}

cw_rule_node *cw_parser_unknown(cw_parser *parser, const cw_token *token, cw_unknown what)
{
    return cw_parser_add(parser,
                         (cw_rule_node){CW_NODE_UNKNOWN, .traits = CW_MAY_FAULT, .index = what, .token = token});
}
