#ifndef CELLDEVS_RULES_SYNTAX_LEXER_H
#define CELLDEVS_RULES_SYNTAX_LEXER_H

#include "celldevs/rules/types.h"

typedef enum {
    CW_TOKEN_END,
    CW_TOKEN_NUMBER, /* without a sign, unless it is a named constant */
    CW_TOKEN_SYMBOL,
    CW_TOKEN_NAME,
    CW_TOKEN_VARIABLE, /* $name */
    CW_TOKEN_PORT      /* ~name */
} cw_token_kind;

typedef struct {
    cw_token_kind kind;
    const char *text; /* with its $ or ~ */
    double number;    /* as spelled, before rounding to single precision */
    cw_location where;
    bool is_named; /* a constant of the model, whose name is the text */
} cw_token;

/* The tokens of all rule sets, each set's ended by CW_TOKEN_END. */
typedef struct {
    cw_token *items;
    size_t count;
    char *texts;
} cw_tokens;

/* Any text has tokens, so this fails only for lack of memory. Release the result in either case. */
bool cw_tokens_read(cw_tokens *tokens, const cw_rule_scope *scope, const cw_rule_text *sets, uint32_t count);
void cw_tokens_release(cw_tokens *tokens);
bool cw_token_is(const cw_token *token, const char *text);
bool cw_token_is_integer(const cw_token *token);
/* What a number stands for in a rule. */
double cw_token_value(const cw_token *token);

#endif
