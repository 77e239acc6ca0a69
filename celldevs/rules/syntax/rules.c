#include "celldevs/rules/syntax/parser.h"

#include "celldevs/rules/effects.h"
#include "celldevs/rules/syntax/names.h"

typedef struct {
    cw_rule_node *first, *last;
} statement_list;

static bool append(statement_list *list, cw_rule_node *statement)
{
    if (!statement)
        return false;
    *(list->last ? &list->last->next : &list->first) = statement;
    for (list->last = statement; list->last->next;)
        list->last = list->last->next;
    return true;
}

static cw_rule_node *parse_braced(cw_parser *parser, cw_wanted wanted)
{
    cw_rule_node *node = cw_parser_expect(parser, "{") ? cw_parse_expression(parser, wanted) : NULL;
    return node && cw_parser_expect(parser, "}") ? node : NULL;
}

/* A rule's value or delay. Without braces it is a literal, since nothing else would mark where it ends. */
static cw_rule_node *parse_operand(cw_parser *parser, cw_wanted wanted, const char *expected)
{
    const cw_token *token = parser->token + cw_token_is(parser->token, "-");
    if (cw_token_is(parser->token, "{"))
        return parse_braced(parser, wanted);
    if (token->kind == CW_TOKEN_NUMBER || cw_token_is(token, "?") || cw_token_is(token, "[") ||
        cw_is_constant_name(token))
        return cw_parser_check(parser, cw_parse_term(parser), wanted);
    return cw_parser_unexpected(parser, expected);
}

/* The rest of `target := value`. */
static cw_rule_node *parse_assigned(cw_parser *parser)
{
    return cw_parser_expect(parser, ":=") ? cw_parse_expression(parser, CW_WANT_VALUE) : NULL;
}

static cw_rule_node *parse_assignment(cw_parser *parser)
{
    if (parser->token->kind != CW_TOKEN_VARIABLE)
        return cw_parser_unexpected(parser, "'$variable := value;' or '}'");
    cw_rule_node node = {CW_NODE_ASSIGNMENT, .token = parser->token++};
    if (!(node.operands = parse_assigned(parser)))
        return NULL;
    if (!cw_name_index(parser->program->scope.space->variables, node.token->text + 1, &node.index))
        return cw_parser_unknown(parser, node.token, CW_UNKNOWN_VARIABLE);
    return cw_parser_add(parser, node);
}

/* As in CD++, `send(p, v);` also acts as `~p := 0;` where there is such a port. */
static cw_rule_node *parse_send_statement(cw_parser *parser)
{
    cw_rule_node output = {CW_NODE_OUTPUT, .token = parser->token};
    cw_rule_node *send = cw_parse_word(parser);
    if (!send)
        return NULL;
    const cw_token *port = output.token + 2; /* after `send(` */
    if (cw_name_index(parser->program->scope.space->ports, port->text, &output.index)) {
        output.index++;
        output.operands = cw_parser_constant(parser, output.token, 0);
        send->next = cw_parser_add(parser, output);
    }
    return send;
}

static cw_rule_node *parse_output(cw_parser *parser)
{
    if (cw_token_is(parser->token, "send"))
        return parse_send_statement(parser);
    if (parser->token->kind != CW_TOKEN_PORT)
        return cw_parser_unexpected(parser, "'~port := value;', 'send(port, value);' or '}'");
    const cw_space_type *space = parser->program->scope.space;
    cw_rule_node node = {CW_NODE_OUTPUT, .token = parser->token++};
    if (!(node.operands = parse_assigned(parser)))
        return NULL;
    if (!cw_find_plane(space, node.token->text + 1, &node.index))
        return cw_parser_unknown(parser, node.token, CW_UNKNOWN_PORT);
    if (node.index <= cw_names_length(space->ports))
        return cw_parser_add(parser, node);
    cw_error_at(parser->error, &node.token->where, "'%s' is a layer, which rules can only read", node.token->text);
    return NULL;
}

static bool parse_block(cw_parser *parser, cw_rule_node *(*parse_statement)(cw_parser *), statement_list *list)
{
    parser->token++;
    while (!cw_parser_accept(parser, "}"))
        if (!append(list, parse_statement(parser)) || !cw_parser_expect(parser, ";"))
            return false;
    return true;
}

/* Braces may hold statements or a value. Only statements have a `:=` or a `;`, or nothing at all. */
static bool starts_block(const cw_token *token)
{
    if (!cw_token_is(token++, "{"))
        return false;
    if (cw_token_is(token, "}"))
        return true;
    for (; token->kind != CW_TOKEN_END && !cw_token_is(token, "}"); token++)
        if (cw_token_is(token, ":=") || cw_token_is(token, ";"))
            return true;
    return false;
}

static bool parse_outputs(cw_parser *parser, statement_list *outputs)
{
    if (starts_block(parser->token))
        return parse_block(parser, parse_output, outputs);
    cw_rule_node node = {CW_NODE_OUTPUT, .token = parser->token};
    node.operands = parse_operand(parser, CW_WANT_VALUE, "a rule's value (a number, or an expression in braces)");
    return node.operands && append(outputs, cw_parser_add(parser, node));
}

static bool parse_rule(cw_parser *parser, cw_rule *rule)
{
    statement_list outputs = {0}, statements = {0};
    rule->token = parser->token;
    if (!parse_outputs(parser, &outputs) ||
        (starts_block(parser->token) && !parse_block(parser, parse_assignment, &statements)))
        return false;
    append(&statements, outputs.first);
    rule->statements = statements.first;
    rule->delay = parse_operand(parser, CW_WANT_NUMBER, "the rule's delay (a number, or an expression in braces)");
    rule->condition = rule->delay ? parse_braced(parser, CW_WANT_CONDITION) : NULL;
    return rule->condition;
}

/* Published models end sets with remarks that CD++ passes over. That is an error here only if it would hide a rule. */
static bool skip_remark(cw_parser *parser, const cw_rule_set *set)
{
    const cw_token *first = parser->token, *end = first;
    if (set->end == set->rules || first->kind != CW_TOKEN_NAME || cw_is_constant_name(first))
        return false;
    const bool closed = cw_has_catch_all(set);
    for (; end->kind != CW_TOKEN_END; end++)
        if (!closed && cw_token_is(end, "{"))
            return false;
    cw_warn_at(parser->warnings, &first->where,
               "'%s' starts no rule, so the rest of [%s] is ignored\nA comment starts with '%%'.", first->text,
               set->name);
    parser->token = end;
    return true;
}

bool cw_parse_rule_set(cw_parser *parser, cw_rule_set *set)
{
    cw_program *program = parser->program;
    if (parser->token->kind == CW_TOKEN_END)
        return cw_error_at(parser->error, &set->where, "[%s] has no rules: add 'rule : VALUE DELAY { CONDITION }'",
                           set->name);
    set->rules = set->end = program->rules + program->rule_count;
    set->nodes = program->nodes + program->node_count;
    while (parser->token->kind != CW_TOKEN_END && !skip_remark(parser, set)) {
        cw_rule *rule = &program->rules[program->rule_count++];
        if (!parse_rule(parser, rule))
            return false;
        set->end++;
        set->random |= (rule->condition->traits & CW_DRAWS_OPENLY) != 0;
    }
    parser->token++;
    set->nodes_end = program->nodes + program->node_count;
    return true;
}
