/* What a model written in C sees of its section. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/ma/keys.h"

const char *cw_parameter_word(cw_parameters *parameters, const char *key)
{
    const cw_word *word = cw_ask_word(parameters, key);
    return word ? word->text : NULL;
}

const char *cw_parameter_section_name(const cw_parameters *parameters)
{
    return parameters->name.text;
}

cw_parameters *cw_parameter_section(const cw_parameters *parameters, const char *name)
{
    return cw_section_find(parameters->document, name);
}

cw_random cw_parameter_draws(const cw_parameters *parameters)
{
    const uint64_t who = cw_hash_bytes(0, parameters->name.text, strlen(parameters->name.text));
    parameters->document->sources->seed_was_used = true;
    return cw_random_at(parameters->document->sources->seed, who, (cw_time){0}, UINT32_MAX);
}

bool cw_parameter_legacy_rules(const cw_parameters *parameters)
{
    return parameters->document->sources->legacy_rules;
}

/* How many words it takes to close the parentheses that the first one opens. */
static size_t words_of_item(const cw_word *words, size_t most)
{
    size_t count = 0;
    for (bool open = false; count < most && (open || !count); count++)
        for (const char *c = words[count].text; *c; c++)
            open = *c == '(' || (open && *c != ')');
    return count;
}

const char *cw_parameter_nth(cw_parameters *parameters, const char *key, size_t index)
{
    const cw_words words = cw_key_words(cw_ask(parameters, key));
    size_t first = 0;
    for (; index && first < words.count; index--)
        first += words_of_item(words.items + first, words.count - first);
    if (first == words.count)
        return NULL;
    const cw_words item = {words.items + first, words_of_item(words.items + first, words.count - first)};
    return cw_words_join(&parameters->document->sources->arena, item, "", &(cw_error){""});
}

bool cw_parameter_number(cw_parameters *parameters, const char *key, bool required, double *value, cw_error *error)
{
    const cw_word *word = cw_ask_word(parameters, key);
    if (!word)
        return !required || cw_require(parameters, key, error);
    return cw_word_number(parameters->document->sources, word, value, error) &&
           (!isnan(*value) || cw_error_at(error, &word->where, "%s must be a number", key));
}

bool cw_parameter_time(cw_parameters *parameters, const char *key, bool required, int64_t *value, cw_error *error)
{
    const cw_word *word = cw_ask_word(parameters, key);
    if (!word)
        return !required || cw_require(parameters, key, error);
    return cw_time_parse(word->text, value, error) || cw_error_at(error, &word->where, "%s", error->message);
}

bool cw_parameter_bound_input(cw_parameters *parameters, const char *input, double least, double most, cw_error *error)
{
    cw_arena *arena = &parameters->document->sources->arena;
    const cw_input_bounds bounds = {cw_arena_text(arena, input, strlen(input), error), least, most};
    return bounds.name && cw_list_add(arena, &parameters->bounds, &bounds, sizeof bounds, error);
}

static const cw_location *place_of(cw_parameters *parameters, const char *key)
{
    const cw_words words = cw_key_words(key ? cw_key_find(parameters, key) : NULL);
    return words.count ? &words.items->where : &parameters->name.where;
}

void cw_parameter_warn(cw_parameters *parameters, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cw_warn_at_list(&parameters->document->sources->warnings, place_of(parameters, key), format, arguments);
    va_end(arguments);
}

bool cw_parameter_refuse(cw_parameters *parameters, const char *key, cw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cw_error_at_list(error, place_of(parameters, key), format, arguments);
    va_end(arguments);
    return false;
}

bool cw_parameter_leads(const cw_parameters *parameters)
{
    return cw_world_rank(parameters->document->sources->world) == 0;
}

bool cw_parameter_share(cw_parameters *parameters, bool ok, void *bytes, size_t size, cw_error *error)
{
    cw_sources *sources = parameters->document->sources;
    if (!cw_sources_agree(sources, ok, error))
        return false;
    cw_world_broadcast(sources->world, bytes, size);
    return true;
}

typedef struct {
    cw_sources *sources;
    bool (*on_line)(void *user, const char *text, cw_error *error);
    void *user;
} line_listener;

static bool pass_line(void *user, const cw_line *line, cw_error *error)
{
    const line_listener *listener = user;
    const cw_location place = cw_line_place(line, NULL);
    listener->sources->lines_hash = cw_hash_bytes(listener->sources->lines_hash, line->text, line->length);
    return listener->on_line(listener->user, line->text, error) || cw_error_at(error, &place, "%s", error->message);
}

bool cw_parameter_lines(cw_parameters *parameters, const char *key,
                        bool (*on_line)(void *user, const char *text, cw_error *error), void *user, cw_error *error)
{
    cw_sources *sources = parameters->document->sources;
    cw_word path;
    return cw_ask_file(parameters, key, &path, error) &&
           (!path.text ||
            cw_sources_stream(sources, path.text, pass_line, &(line_listener){sources, on_line, user}, error));
}

bool cw_parameter_refuse_word(cw_parameters *parameters, const char *key, const char *word, cw_error *error,
                              const char *format, ...)
{
    const cw_words words = cw_key_words(cw_key_find(parameters, key));
    const cw_location *place = place_of(parameters, key);
    for (size_t i = 0; i < words.count; i++)
        if (!strcasecmp(words.items[i].text, word))
            place = &words.items[i].where;
    va_list arguments;
    va_start(arguments, format);
    cw_error_at_list(error, place, format, arguments);
    va_end(arguments);
    return false;
}
