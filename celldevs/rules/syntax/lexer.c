#include "celldevs/rules/syntax/lexer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/format/text/scan.h"
#include "celldevs/rules/runtime/scalar.h"

#define DIGITS "0123456789"
#define SYMBOLS "()[]{},;?+-*/!=<>:"
#define ENDS_NAME SYMBOLS "$~"

typedef struct {
    cw_tokens *tokens;
    char *free_text;
    const cw_space_type *space;
} lexer;

bool cw_token_is(const cw_token *token, const char *text)
{
    return !strcasecmp(token->text, text);
}

bool cw_token_is_integer(const cw_token *token)
{
    return token->kind == CW_TOKEN_NUMBER && !token->text[strspn(token->text, DIGITS)];
}

/* CD++ has no exponents, so a number written with one is free to keep a size that single precision lacks. */
double cw_token_value(const cw_token *token)
{
    const double rounded = (float)token->number;
    const bool keeps_size = !isnormal((float)rounded) && (token->is_named || strchr(token->text, 'e'));
    return cw_real_saturate(keeps_size ? token->number : rounded);
}

static size_t number_length(const char *text)
{
    const size_t whole = strspn(text, DIGITS);
    const size_t decimals = text[whole] == '.' ? strspn(text + whole + 1, DIGITS) : 0;
    if (!whole && !decimals)
        return 0;
    const size_t length = whole + (text[whole] == '.') + decimals;
    if (text[length] != 'e')
        return length;
    const size_t mark = text[length + 1] == '-' || text[length + 1] == '+' ? 2 : 1;
    const size_t exponent = strspn(text + length + mark, DIGITS);
    return exponent ? length + mark + exponent : length;
}

static size_t symbol_length(const char *text)
{
    return strchr("!<>:=", text[0]) && text[1] == '=' ? 2 : 1;
}

static size_t name_length(const char *text)
{
    return 1 + strcspn(text + 1, ENDS_NAME);
}

static size_t longest_prefix(const char *text, const char *const *names, size_t longest)
{
    for (; names && *names; names++) {
        const size_t length = strlen(*names);
        if (length > longest && !strncasecmp(text, *names, length) && strchr(ENDS_NAME, text[length]))
            longest = length;
    }
    return longest;
}

/* CD++ lets names hold characters such as < = > ? [ ]. Here they end a name, unless it was declared with them. */
static size_t declared_length(const char *text, const char *const *names, const char *const *more_names)
{
    const size_t plain = name_length(text) - 1;
    return 1 + longest_prefix(text + 1, more_names, longest_prefix(text + 1, names, plain));
}

static bool names_linked_port(const cw_tokens *tokens, size_t index)
{
    const cw_token *token = tokens->items + index;
    return index >= 2 && cw_token_is(token - 1, "(") &&
           (cw_token_is(token - 2, "send") || cw_token_is(token - 2, "portValue"));
}

static cw_token_kind classify(const lexer *reader, const char *text, size_t *length)
{
    if (names_linked_port(reader->tokens, reader->tokens->count) && (*length = strcspn(text, ",)")))
        return CW_TOKEN_NAME;
    if ((*length = number_length(text)))
        return CW_TOKEN_NUMBER;
    if (strchr(SYMBOLS, *text)) {
        *length = symbol_length(text);
        return CW_TOKEN_SYMBOL;
    }
    if (*text == '$') {
        *length = declared_length(text, reader->space->variables, NULL);
        return CW_TOKEN_VARIABLE;
    }
    if (*text == '~') {
        *length = declared_length(text, reader->space->ports, reader->space->layers);
        return CW_TOKEN_PORT;
    }
    *length = name_length(text);
    return CW_TOKEN_NAME;
}

static void read_word(lexer *reader, const cw_word *word)
{
    size_t length;
    for (const char *text = word->text; *text; text += length) {
        cw_token token = {.kind = classify(reader, text, &length), .text = reader->free_text, .where = word->where};
        memcpy(reader->free_text, text, length);
        reader->free_text += length + 1;
        if (token.kind == CW_TOKEN_NUMBER)
            cw_scan_number(token.text, &token.number);
        if (token.where.column)
            token.where.column += (uint32_t)(text - word->text);
        reader->tokens->items[reader->tokens->count++] = token;
    }
}

static void read_set(lexer *reader, const cw_rule_text *set)
{
    cw_tokens *tokens = reader->tokens;
    const size_t first = tokens->count;
    for (size_t i = 0; i < set->word_count; i++)
        read_word(reader, &set->words[i]);
    const cw_location end = tokens->count > first ? tokens->items[tokens->count - 1].where : set->where;
    tokens->items[tokens->count++] = (cw_token){.kind = CW_TOKEN_END, .text = "", .where = end};
}

/* A constant may share its name with a function, as beta and gamma do in most models of epidemics. */
static void resolve_constant(cw_token *token, cw_named_constant *constants)
{
    for (cw_named_constant *each = constants; each && each->name; each++) {
        if (cw_token_is(token, each->name) && !cw_token_is(token + 1, "(")) {
            *token = (cw_token){CW_TOKEN_NUMBER, token->text, each->value, token->where, .is_named = true};
            each->is_read = true;
        }
    }
}

bool cw_tokens_read(cw_tokens *tokens, const cw_rule_scope *scope, const cw_rule_text *sets, uint32_t count)
{
    size_t most = count + 1;
    for (uint32_t set = 0; set < count; set++)
        for (size_t i = 0; i < sets[set].word_count; i++)
            most += strlen(sets[set].words[i].text);
    *tokens = (cw_tokens){.items = calloc(most, sizeof *tokens->items), .texts = calloc(most, 2)};
    lexer reader = {tokens, tokens->texts, scope->space};
    const bool ready = tokens->items && tokens->texts;
    for (uint32_t set = 0; ready && set < count; set++)
        read_set(&reader, &sets[set]);
    for (size_t i = 0; ready && i < tokens->count; i++)
        if (tokens->items[i].kind == CW_TOKEN_NAME && !names_linked_port(tokens, i))
            resolve_constant(&tokens->items[i], scope->constants);
    return ready;
}

void cw_tokens_release(cw_tokens *tokens)
{
    free(tokens->items);
    free(tokens->texts);
}
