#include "celldevs/rules/syntax/parser.h"

#include <math.h>

#include "celldevs/rules/syntax/names.h"

/* Loosest first. */
typedef enum { LOGIC, NEGATION, COMPARISON, SUM, PRODUCT, TERM } precedence;

static const struct {
    const char *text;
    precedence level;
} operators[] = {
    [CW_ADD] = {"+", SUM},
    [CW_SUBTRACT] = {"-", SUM},
    [CW_MULTIPLY] = {"*", PRODUCT},
    [CW_DIVIDE] = {"/", PRODUCT},
    [CW_EQUAL] = {"=", COMPARISON},
    [CW_UNEQUAL] = {"!=", COMPARISON},
    [CW_LESS] = {"<", COMPARISON},
    [CW_AT_MOST] = {"<=", COMPARISON},
    [CW_GREATER] = {">", COMPARISON},
    [CW_AT_LEAST] = {">=", COMPARISON},
    [CW_AND] = {"and", LOGIC},
    [CW_OR] = {"or", LOGIC},
    [CW_XOR] = {"xor", LOGIC},
    [CW_IMP] = {"imp", LOGIC},
    [CW_EQV] = {"eqv", LOGIC},
};

static cw_rule_node *parse_level(cw_parser *parser, precedence level);

static cw_rule_node *parse_nested(cw_parser *parser, precedence level)
{
    if (parser->depth > CW_MAX_RULE_NESTING) {
        cw_error_at(parser->error, &parser->token->where, "the expression is nested deeper than the limit of %d",
                    CW_MAX_RULE_NESTING);
        return NULL;
    }
    parser->depth++;
    cw_rule_node *node = parse_level(parser, level);
    parser->depth--;
    return node;
}

cw_rule_node *cw_parse_expression(cw_parser *parser, cw_wanted wanted)
{
    return cw_parser_check(parser, parse_nested(parser, LOGIC), wanted);
}

static bool starts_offset(const cw_token *token)
{
    if (!cw_token_is(token, "("))
        return false;
    const cw_token *first = token + 1;
    first += cw_token_is(first, "-") || cw_token_is(first, "+");
    return cw_token_is_integer(first) && cw_token_is(first + 1, ",");
}

static bool parse_offset(cw_parser *parser, double offset[CW_MAX_DIMENSIONS], size_t *arity)
{
    parser->token++;
    do {
        const bool negative = !cw_parser_accept(parser, "+") && cw_parser_accept(parser, "-");
        if (!cw_token_is_integer(parser->token))
            return cw_parser_unexpected(parser, "a whole number in the offset");
        if (*arity < CW_MAX_DIMENSIONS)
            offset[*arity] = negative ? -parser->token->number : parser->token->number;
        ++*arity;
        parser->token++;
    } while (cw_parser_accept(parser, ","));
    return cw_parser_expect(parser, ")");
}

static cw_rule_node *parse_neighbor(cw_parser *parser)
{
    const cw_space_type *space = parser->program->scope.space;
    cw_rule_node node = {CW_NODE_NEIGHBOR, .token = parser->token};
    double offset[CW_MAX_DIMENSIONS];
    size_t arity = 0;
    if (!parse_offset(parser, offset, &arity))
        return NULL;
    const cw_token *port = parser->token->kind == CW_TOKEN_PORT ? parser->token++ : NULL;
    if (arity != space->dimensions)
        return cw_parser_unknown(parser, node.token, CW_UNKNOWN_ARITY);
    if (!cw_find_neighbor(space, offset, &node.neighbor))
        return cw_parser_unknown(parser, node.token, CW_UNKNOWN_NEIGHBOR);
    if (port && !cw_find_plane(space, port->text + 1, &node.index))
        return cw_parser_unknown(parser, port, CW_UNKNOWN_PORT);
    return cw_parser_add(parser, node);
}

static cw_rule_node *parse_variable(cw_parser *parser)
{
    cw_rule_node node = {CW_NODE_VARIABLE, .token = parser->token++};
    if (!cw_name_index(parser->program->scope.space->variables, node.token->text + 1, &node.index))
        return cw_parser_unknown(parser, node.token, CW_UNKNOWN_VARIABLE);
    return cw_parser_add(parser, node);
}

static cw_rule_node *parse_tuple(cw_parser *parser)
{
    cw_rule_node tuple = {CW_NODE_TUPLE, .token = parser->token++};
    cw_rule_node **element = &tuple.operands;
    do {
        if (++tuple.index > CW_MAX_TUPLE) {
            cw_error_at(parser->error, &tuple.token->where, "a tuple may have at most %d elements", CW_MAX_TUPLE);
            return NULL;
        }
        if (!(*element = cw_parse_expression(parser, CW_WANT_NUMBER)))
            return NULL;
        element = &(*element)->next;
    } while (cw_parser_accept(parser, ","));
    return cw_parser_expect(parser, "]") ? cw_parser_add(parser, tuple) : NULL;
}

static cw_rule_node *parse_primary(cw_parser *parser)
{
    const cw_token *token = parser->token;
    if (token->kind == CW_TOKEN_NUMBER)
        return cw_parser_constant(parser, parser->token++, cw_token_value(token));
    if (token->kind == CW_TOKEN_NAME)
        return cw_parse_word(parser);
    if (token->kind == CW_TOKEN_VARIABLE)
        return parse_variable(parser);
    if (cw_parser_accept(parser, "?"))
        return cw_parser_constant(parser, token, NAN);
    if (cw_token_is(token, "["))
        return parse_tuple(parser);
    if (starts_offset(token))
        return parse_neighbor(parser);
    if (!cw_parser_accept(parser, "("))
        return cw_parser_unexpected(parser, "a value");
    cw_rule_node *inner = parse_nested(parser, LOGIC);
    return inner && cw_parser_expect(parser, ")") ? inner : NULL;
}

static cw_rule_node *parse_element(cw_parser *parser, cw_rule_node *tuple)
{
    const cw_token *which = parser->token;
    if (!cw_parser_check(parser, tuple, CW_WANT_VALUE))
        return NULL;
    if (!cw_token_is_integer(which))
        return cw_parser_unexpected(parser, "the number of an element, from 0");
    parser->token++;
    return cw_parser_add(parser, (cw_rule_node){CW_NODE_ELEMENT, .traits = CW_MAY_FAULT, .operands = tuple,
                                                .token = which, .index = (uint32_t)fmin(which->number, CW_MAX_TUPLE)});
}

cw_rule_node *cw_parse_term(cw_parser *parser)
{
    const cw_token *token = parser->token;
    if (cw_parser_accept(parser, "-")) {
        cw_rule_node *operand = cw_parser_check(parser, parse_nested(parser, TERM), CW_WANT_NUMBER);
        return operand ? cw_parser_negate(parser, token, operand) : NULL;
    }
    cw_rule_node *primary = parse_primary(parser);
    return primary && cw_parser_accept(parser, "!") ? parse_element(parser, primary) : primary;
}

static cw_rule_node *parse_negation(cw_parser *parser)
{
    cw_rule_node node = {CW_NODE_NOT, .token = parser->token};
    if (!cw_parser_accept(parser, "not"))
        return parse_level(parser, COMPARISON);
    node.operands = cw_parser_check(parser, parse_nested(parser, NEGATION), CW_WANT_CONDITION);
    return node.operands ? cw_parser_add(parser, node) : NULL;
}

static bool accept_operator(cw_parser *parser, precedence level, cw_operator *found)
{
    for (*found = CW_ADD; *found <= CW_EQV; ++*found)
        if (operators[*found].level == level && cw_parser_accept(parser, operators[*found].text))
            return true;
    return false;
}

static cw_wanted operand_of(cw_operator joiner)
{
    if (operators[joiner].level == LOGIC)
        return CW_WANT_CONDITION;
    return joiner == CW_EQUAL || joiner == CW_UNEQUAL ? CW_WANT_VALUE : CW_WANT_NUMBER;
}

/* Operands of one precedence form a flat list, so that a long chain costs no depth. */
static cw_rule_node *parse_chain(cw_parser *parser, precedence level, cw_rule_node_kind kind)
{
    const cw_token *start = parser->token;
    cw_rule_node *first = parse_level(parser, level + 1), *last = first;
    cw_operator joiner;
    while (last && accept_operator(parser, level, &joiner)) {
        if (level == COMPARISON && last != first) {
            cw_error_at(parser->error, &parser->token[-1].where, "comparisons do not chain: join two with 'and'");
            return NULL;
        }
        last = last->next = cw_parser_check(parser, parse_level(parser, level + 1), operand_of(joiner));
        if (!last || !cw_parser_check(parser, first, operand_of(joiner)))
            return NULL;
        last->joiner = joiner;
    }
    return last == first ? first : cw_parser_add(parser, (cw_rule_node){kind, .operands = first, .token = start});
}

static cw_rule_node *parse_level(cw_parser *parser, precedence level)
{
    switch (level) {
    case LOGIC:
        return parse_chain(parser, level, CW_NODE_LOGIC);
    case NEGATION:
        return parse_negation(parser);
    case COMPARISON:
        return parse_chain(parser, level, CW_NODE_COMPARISON);
    case TERM:
        return cw_parse_term(parser);
    default:
        return parse_chain(parser, level, CW_NODE_ARITHMETIC);
    }
}
