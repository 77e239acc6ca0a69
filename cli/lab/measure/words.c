#include "cli/lab/measure/words.h"

#include <stdlib.h>
#include <string.h>

static const char blanks[] = " \t\r\n";

enum { MOST_RANKS = 1 << 20 };

const char *word_at(const json_t *words, size_t index)
{
    return json_string_value(json_array_get(words, index));
}

bool words_add(json_t *words, const char *word)
{
    /* A path need not be UTF-8. */
    return json_array_append_new(words, json_string_nocheck(word)) == 0;
}

bool words_contain(const json_t *words, const char *word)
{
    for (size_t i = 0; word_at(words, i); i++)
        if (!strcmp(word_at(words, i), word))
            return true;
    return false;
}

const char *words_option(const json_t *words, const char *name)
{
    const size_t length = strlen(name);
    const char *value = NULL, *word;
    for (size_t i = 0; (word = word_at(words, i)); i++)
        if (!strncmp(word, name, length) && (!word[length] || word[length] == '='))
            value = word[length] ? word + length + 1 : word_at(words, i + 1);
    return value;
}

static json_t *kept_if(bool ok, json_t *words)
{
    if (!ok)
        json_decref(words);
    return ok ? words : NULL;
}

static bool read_word(const char **text, char *word, cw_error *error)
{
    const char *at = *text;
    char quote = 0;
    for (; *at && (quote || !strchr(blanks, *at)); at++) {
        if (*at == quote)
            quote = 0;
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
        else
            *word++ = *at;
    }
    *word = 0;
    *text = at;
    return !quote || cw_error_set(error, "the quote %c is never closed", quote);
}

json_t *words_split(const char *line, cw_error *error)
{
    json_t *words = json_array();
    char *word = malloc(strlen(line) + 1);
    bool ok = (words && word) || cw_error_set(error, "out of memory");
    while (ok && *(line += strspn(line, blanks)) && *line != '#')
        ok = read_word(&line, word, error) && (words_add(words, word) || cw_error_set(error, "out of memory"));
    free(word);
    return kept_if(ok, words);
}

static char *trimmed(char *text)
{
    for (size_t end = strlen(text); end > 0 && strchr(blanks, text[end - 1]); end--)
        text[end - 1] = 0;
    return text + strspn(text, blanks);
}

json_t *words_of_list(const char *list, cw_error *error)
{
    json_t *items = json_array();
    char *copy = strdup(list), *rest = copy;
    bool ok = copy || cw_error_set(error, "out of memory");
    while (ok && rest) {
        const char *item = trimmed(strsep(&rest, ","));
        if (!*item)
            ok = cw_error_set(error, "the list '%s' has an empty item", list);
        else if (words_contain(items, item))
            ok = cw_error_set(error, "the list '%s' has '%s' twice", list, item);
        else
            ok = words_add(items, item) || cw_error_set(error, "out of memory");
    }
    free(copy);
    return kept_if(ok, items);
}

json_t *ranks_of_list(const char *list, cw_error *error)
{
    json_t *items = words_of_list(list, error);
    bool ok = items;
    for (size_t i = 0; ok && i < json_array_size(items); i++) {
        char *end = NULL;
        const long ranks = strtol(word_at(items, i), &end, 10);
        if (*end || ranks < 1 || ranks > MOST_RANKS)
            ok = cw_error_set(error, "'%s' is not a number of ranks; write a list such as 1,2,4", word_at(items, i));
        else
            ok = json_array_set_new(items, i, json_integer(ranks)) == 0 || cw_error_set(error, "out of memory");
    }
    return kept_if(ok, items);
}
