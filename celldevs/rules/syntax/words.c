#include "celldevs/rules/syntax/parser.h"

#include <math.h>
#include <string.h>

#include "celldevs/rules/functions/functions.h"
#include "celldevs/rules/syntax/names.h"

enum { MOST_WORDS = 160 };

/* "(", a condition if the node is a choice, so many numbers, and ")". */
static bool parse_arguments(cw_parser *parser, cw_rule_node *node, uint32_t count)
{
    cw_rule_node **argument = &node->operands;
    for (uint32_t i = 0; i < count; i++, argument = &(*argument)->next) {
        const cw_wanted wanted = node->kind == CW_NODE_CHOICE && i == 0 ? CW_WANT_CONDITION : CW_WANT_NUMBER;
        if (!cw_parser_expect(parser, i ? "," : "(") || !(*argument = cw_parse_expression(parser, wanted)))
            return false;
        if (cw_token_is(parser->token, i + 1 < count ? ")" : ","))
            return cw_error_at(parser->error, &node->token->where, "'%s' takes %u argument%s", node->token->text, count,
                               count == 1 ? "" : "s");
    }
    return !count || cw_parser_expect(parser, ")");
}

static cw_rule_node *parse_call(cw_parser *parser, cw_rule_node node, uint32_t argument_count)
{
    return parse_arguments(parser, &node, argument_count) ? cw_parser_add(parser, node) : NULL;
}

static cw_rule_node *parse_function(cw_parser *parser, const cw_token *name, const cw_function *function)
{
    const cw_rule_node node = {CW_NODE_CALL, .traits = function->operation ? 0 : CW_CALLS_BACK,
                               .index = (uint32_t)(function - cw_functions), .token = name};
    cw_rule_node *call = parse_call(parser, node, function->unary ? 1 : 2);
    if (!call || !function->predicate)
        return call;
    call->next = cw_parser_constant(parser, name, 0);
    call->next->joiner = CW_GREATER;
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_COMPARISON, .operands = call, .token = name});
}

static cw_rule_node *parse_draw(cw_parser *parser, const cw_token *name, const cw_distribution *distribution)
{
    const cw_rule_node node = {CW_NODE_DRAW, .traits = CW_DRAWS_OPENLY | CW_CALLS_BACK,
                               .index = (uint32_t)(distribution - cw_distributions),
                               .place = parser->program->draw_count++, .token = name};
    return parse_call(parser, node, distribution->arity);
}

static cw_rule_node *parse_true(cw_parser *parser, const cw_token *name)
{
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_TRUTH, .truth = {.yes = true}, .token = name});
}

static cw_rule_node *parse_time(cw_parser *parser, const cw_token *name)
{
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_TIME, .token = name});
}

static cw_rule_node *parse_choice(cw_parser *parser, const cw_token *name)
{
    return parse_call(parser, (cw_rule_node){CW_NODE_CHOICE, .token = name}, cw_token_is(name, "if") ? 3 : 4);
}

static cw_rule_node *parse_fixed_count(cw_parser *parser, const cw_token *name)
{
    const double wanted = cw_token_is(name, "trueCount") ? 1 : cw_token_is(name, "falseCount") ? 0 : NAN;
    cw_rule_node *operand = cw_parser_constant(parser, name, wanted);
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_COUNT, .operands = operand, .token = name});
}

static cw_rule_node *parse_state_count(cw_parser *parser, const cw_token *name)
{
    cw_rule_node node = {CW_NODE_COUNT, .token = name};
    if (!cw_parser_expect(parser, "(") || !(node.operands = cw_parse_expression(parser, CW_WANT_NUMBER)))
        return NULL;
    const cw_token *port = NULL;
    if (cw_parser_accept(parser, ",")) {
        if (parser->token->kind != CW_TOKEN_PORT)
            return cw_parser_unexpected(parser, "a port, such as '~out'");
        port = parser->token++;
    }
    if (!cw_parser_expect(parser, ")"))
        return NULL;
    if (port && !cw_find_plane(parser->program->scope.space, port->text + 1, &node.index))
        return cw_parser_unknown(parser, port, CW_UNKNOWN_PORT);
    return cw_parser_add(parser, node);
}

static cw_rule_node *parse_position(cw_parser *parser, const cw_token *name)
{
    cw_rule_node *node =
        parse_call(parser, (cw_rule_node){CW_NODE_POSITION, .traits = CW_CALLS_BACK, .token = name}, 1);
    if (!node)
        return NULL;
    const cw_rule_node *dimension = node->operands;
    if (dimension->kind != CW_NODE_CONSTANT ||
        !(dimension->number >= 0 && dimension->number < parser->program->scope.space->dimensions))
        node->traits |= CW_MAY_FAULT;
    return node;
}

static const cw_token *parse_linked_port(cw_parser *parser)
{
    if (!cw_parser_expect(parser, "("))
        return NULL;
    if (parser->token->kind == CW_TOKEN_NAME)
        return parser->token++;
    cw_parser_unexpected(parser, "the name of a port");
    return NULL;
}

static cw_rule_node *parse_send(cw_parser *parser, const cw_token *name)
{
    cw_rule_node node = {CW_NODE_SEND, .traits = CW_SENDS, .token = name};
    const cw_token *port = parse_linked_port(parser);
    if (!port || !cw_parser_expect(parser, ",") || !(node.operands = cw_parse_expression(parser, CW_WANT_VALUE)) ||
        !cw_parser_expect(parser, ")"))
        return NULL;
    if (cw_token_is(port, "out") || !cw_name_index(parser->program->scope.outputs, port->text, &node.index))
        return cw_parser_unknown(parser, port, CW_UNKNOWN_OUTPUT);
    return cw_parser_add(parser, node);
}

static cw_rule_node *read_input(cw_parser *parser, const cw_token *name, const cw_token *port)
{
    const char *const *inputs = parser->program->scope.inputs;
    uint32_t index = CW_THIS_PORT;
    if (cw_token_is(port, "thisPort") || cw_name_index(inputs, port->text, &index))
        return cw_parser_add(parser, (cw_rule_node){CW_NODE_INPUT, .index = index, .token = name});
    cw_warn_at(parser->warnings, &port->where, "no cell has an input '%s', so its value is always undefined%s",
               port->text, cw_did_you_mean(port->text, inputs).text);
    return cw_parser_constant(parser, name, NAN);
}

static cw_rule_node *parse_port_value(cw_parser *parser, const cw_token *name)
{
    const char *const *broadcasts = parser->program->scope.space->broadcasts;
    const cw_token *port = parse_linked_port(parser);
    if (!port || !cw_parser_expect(parser, ")"))
        return NULL;
    uint32_t index;
    if (cw_name_index(broadcasts, port->text, &index))
        return cw_parser_add(parser, (cw_rule_node){CW_NODE_BROADCAST, .index = index, .token = name});
    if (parser->handles_input)
        return read_input(parser, name, port);
    cw_error_at(parser->error, &name->where, "portValue(%s) may stand only in rules that 'portInTransition' names%s",
                port->text, cw_did_you_mean(port->text, broadcasts).text);
    return NULL;
}

static const struct {
    const char *name;
    cw_rule_node *(*parse)(cw_parser *parser, const cw_token *name); /* NULL for an operator */
} keywords[] = {
    {"t", parse_true},
    {"time", parse_time},
    {"if", parse_choice},
    {"ifu", parse_choice},
    {"trueCount", parse_fixed_count},
    {"falseCount", parse_fixed_count},
    {"undefCount", parse_fixed_count},
    {"stateCount", parse_state_count},
    {"cellPos", parse_position},
    {"send", parse_send},
    {"portValue", parse_port_value},
    {"not", NULL},
    {"and", NULL},
    {"or", NULL},
    {"xor", NULL},
    {"imp", NULL},
    {"eqv", NULL},
    {0},
};

static const cw_constant *find_constant(const cw_token *name)
{
    for (const cw_constant *constant = cw_constants; constant->name; constant++)
        if (cw_token_is(name, constant->name))
            return constant;
    return NULL;
}

static const cw_function *find_function(const cw_token *name)
{
    for (const cw_function *function = cw_functions; function->name; function++)
        if (cw_token_is(name, function->name))
            return function;
    return NULL;
}

bool cw_is_constant_name(const cw_token *token)
{
    return find_constant(token);
}

bool cw_is_reserved_word(const char *word)
{
    const cw_token token = {.text = word};
    for (size_t i = 0; keywords[i].name; i++)
        if (cw_token_is(&token, keywords[i].name))
            return true;
    for (const cw_distribution *each = cw_distributions; each->name; each++)
        if (!each->unary && !each->binary && cw_token_is(&token, each->name))
            return true;
    return false;
}

cw_rule_node *cw_parser_negate(cw_parser *parser, const cw_token *sign, cw_rule_node *operand)
{
    const uint32_t function = (uint32_t)(find_function(sign) - cw_functions);
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_CALL, .index = function, .operands = operand, .token = sign});
}

cw_rule_node *cw_parse_word(cw_parser *parser)
{
    const cw_token *name = parser->token;
    for (size_t i = 0; keywords[i].name; i++)
        if (keywords[i].parse && cw_parser_accept(parser, keywords[i].name))
            return keywords[i].parse(parser, name);
    for (const cw_distribution *distribution = cw_distributions; distribution->name; distribution++)
        if (cw_parser_accept(parser, distribution->name))
            return parse_draw(parser, name, distribution);
    const cw_function *function = find_function(name);
    if (function)
        return parse_function(parser, parser->token++, function);
    const cw_constant *constant = find_constant(name);
    if (constant)
        return cw_parser_constant(parser, parser->token++, constant->value);
    return cw_parser_unexpected(parser, "a value");
}

static void list_words(const char *words[MOST_WORDS])
{
    for (size_t i = 0; keywords[i].name; i++)
        *words++ = keywords[i].name;
    for (size_t i = 0; cw_functions[i].name; i++)
        *words++ = cw_functions[i].name;
    for (size_t i = 0; cw_distributions[i].name; i++)
        *words++ = cw_distributions[i].name;
    for (size_t i = 0; cw_constants[i].name; i++)
        *words++ = cw_constants[i].name;
    *words = NULL;
}

bool cw_parser_refuse_unknown_word(cw_parser *parser)
{
    const cw_token *token = parser->token;
    const char *words[MOST_WORDS];
    uint32_t index;
    list_words(words);
    if (token->kind != CW_TOKEN_NAME || cw_name_index(words, token->text, &index))
        return false;
    cw_hint hint = cw_did_you_mean(token->text, words);
    for (const cw_named_constant *each = parser->program->scope.constants; each && each->name; each++)
        if (cw_nearest_name(token->text, CW_NAMES(each->name)))
            hint = cw_did_you_mean(token->text, CW_NAMES(each->name));
    if (cw_name_index(parser->program->scope.space->variables, token->text, &index))
        hint = (cw_hint){"; a variable is written with '$'"};
    else if (token->text[0] == '#')
        hint = (cw_hint){"; a comment starts with '%'"};
    else if (strchr("&|", token->text[0]))
        hint = (cw_hint){"; conditions are joined by 'and' and 'or'"};
    cw_error_at(parser->error, &token->where, "unknown name '%s' in a rule%s", token->text, hint.text);
    return true;
}
