/* A recursive-descent parser. Its functions give NULL or false after an error. */
#ifndef CELLDEVS_RULES_SYNTAX_PARSER_H
#define CELLDEVS_RULES_SYNTAX_PARSER_H

#include "celldevs/rules/tree.h"

/* No token gives rise to more nodes than this, so they are all allocated at the start. */
#define CW_NODES_PER_TOKEN 3

typedef struct {
    cw_program *program;
    const cw_token *token; /* the next */
    bool handles_input;
    uint32_t depth;
    const cw_warnings *warnings;
    cw_error *error;
} cw_parser;

/* What may stand in a place. */
typedef enum { CW_WANT_NUMBER, CW_WANT_VALUE, CW_WANT_CONDITION } cw_wanted;

/* parser.c: steps that the rest share. */
bool cw_parser_accept(cw_parser *parser, const char *text);
bool cw_parser_expect(cw_parser *parser, const char *text);
/* Reports the next token. Always NULL. */
cw_rule_node *cw_parser_unexpected(cw_parser *parser, const char *expected);
cw_rule_node *cw_parser_check(cw_parser *parser, cw_rule_node *node, cw_wanted wanted);
/* Keeps a node whose operands are complete, with their traits, folded if it can be. */
cw_rule_node *cw_parser_add(cw_parser *parser, cw_rule_node node);
cw_rule_node *cw_parser_constant(cw_parser *parser, const cw_token *token, double number);
cw_rule_node *cw_parser_unknown(cw_parser *parser, const cw_token *token, cw_unknown what);

/* expressions.c: operators, brackets and references. */
cw_rule_node *cw_parse_expression(cw_parser *parser, cw_wanted wanted);
/* With its signs, but no operator after it. */
cw_rule_node *cw_parse_term(cw_parser *parser);

/* words.c: all that starts with a name. */
cw_rule_node *cw_parse_word(cw_parser *parser);
bool cw_is_constant_name(const cw_token *token);
/* Whether the language gives the word a meaning of its own where no "(" follows. */
bool cw_is_reserved_word(const char *word);
/* Reports the next token if it is a name that the language lacks. */
bool cw_parser_refuse_unknown_word(cw_parser *parser);
cw_rule_node *cw_parser_negate(cw_parser *parser, const cw_token *sign, cw_rule_node *operand);

/* rules.c: reads rules up to the end of a set, and past it. */
bool cw_parse_rule_set(cw_parser *parser, cw_rule_set *set);

#endif
