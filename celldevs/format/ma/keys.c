#include "celldevs/format/ma/keys.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/ma/slips.h"
#include "celldevs/format/text/values.h"

static const cw_warnings *warnings_of(const cw_section *section)
{
    return &section->document->sources->warnings;
}

/* Running out of memory here costs only a suggestion. */
static void remember_asked(cw_section *section, const char *name)
{
    if (cw_names_spelling(section->asked.items, name))
        return;
    cw_warn_of_missing_colons(section, name);
    cw_error ignored;
    cw_arena *arena = &section->document->sources->arena;
    const char *kept = cw_arena_text(arena, name, strlen(name), &ignored);
    if (kept)
        cw_names_add(arena, &section->asked, kept, &ignored);
}

cw_key *cw_ask(cw_section *section, const char *name)
{
    remember_asked(section, name);
    cw_key *key = cw_key_find(section, name);
    if (key)
        key->used = true;
    return key && key->words.count ? key : NULL;
}

static void warn_of_surplus(const cw_section *section, const char *name, const char *value, const cw_word *surplus)
{
    cw_warn_at(warnings_of(section), &surplus->where, "'%s' is ignored: %s takes one value, and already has '%s'",
               surplus->text, name, value);
}

const cw_word *cw_ask_word(cw_section *section, const char *name)
{
    const cw_words words = cw_key_words(cw_ask(section, name));
    size_t other = 1;
    while (other < words.count && !strcmp(words.items[other].text, words.items[0].text))
        other++;
    if (other < words.count && !cw_is_known_slip(section, &words.items[other]))
        warn_of_surplus(section, name, words.items[0].text, &words.items[other]);
    return words.items;
}

bool cw_words_text(cw_arena *arena, cw_words words, cw_cursor *cursor, cw_error *error)
{
    const char *text = cw_words_join(arena, words, " ", error);
    *cursor = (cw_cursor){.text = text, .at = text, .words = words.items, .word_count = words.count};
    return text;
}

bool cw_ask_text(cw_section *section, const char *name, cw_cursor *cursor, cw_error *error)
{
    return cw_words_text(&section->document->sources->arena, cw_key_words(cw_ask(section, name)), cursor, error);
}

bool cw_ask_names(cw_section *section, const char *name, size_t most, cw_list *names, cw_error *error)
{
    const cw_words words = cw_key_words(cw_ask(section, name));
    for (size_t i = 0; i < words.count; i++) {
        if (!cw_names_add(&section->document->sources->arena, names, words.items[i].text, error))
            return false;
        if (names->count > most)
            return cw_error_at(error, &words.items[i].where, "%s may have at most %zu names", name, most);
    }
    return true;
}

bool cw_word_number(const cw_sources *sources, const cw_word *word, double *number, cw_error *error)
{
    cw_cursor cursor = cw_cursor_on_word(word);
    if (!cw_read_number(&cursor, number, error))
        return false;
    if (*cursor.at)
        cw_cursor_warn(&cursor, &sources->warnings, "'%s' is read as %g, and the rest is ignored", word->text, *number);
    return true;
}

bool cw_ask_integer(cw_section *section, const char *name, int64_t least, int64_t most, int64_t *value, cw_error *error)
{
    const cw_word *word = cw_ask_word(section, name);
    if (!word)
        return true;
    cw_cursor cursor = cw_cursor_on_word(word);
    double number;
    if (!cw_read_number(&cursor, &number, error))
        return false;
    if (!cw_scan_integer(word->text, value) || *value < least || *value > most)
        return cw_error_at(error, &word->where, "%s must be a whole number from %" PRId64 " to %" PRId64, name, least,
                           most);
    if (*cursor.at || number != (double)*value)
        cw_warn_at(warnings_of(section), &word->where, "'%s' is read as %" PRId64 ": %s is a plain whole number",
                   word->text, *value, name);
    return true;
}

static bool share_a_line(const cw_word *a, const cw_word *b)
{
    return a->where.line_text == b->where.line_text && a->where.macro_use == b->where.macro_use &&
           cw_word_spelling(a) != a->text && cw_word_spelling(b) != b->text;
}

/* How many of the words make up the file name that the first begins. */
static size_t file_name_words(cw_words words)
{
    size_t count = 1;
    while (count < words.count && share_a_line(words.items, &words.items[count]))
        count++;
    return count;
}

static const char *find_spelled(cw_sources *sources, const cw_word *first, const cw_word *last, cw_error *error)
{
    const char *start = cw_word_spelling(first);
    const size_t length = (size_t)(cw_word_spelling(last) - start) + strlen(last->text);
    const size_t quote = length > 2 && start[0] == '"' && start[length - 1] == '"';
    const char *name = cw_arena_text(&sources->arena, start + quote, length - 2 * quote, error);
    return name ? cw_sources_find(sources, name, &first->where, error) : NULL;
}

bool cw_words_file(cw_sources *sources, cw_words words, cw_word *path, cw_error *error)
{
    const cw_word *first = words.items, *last = first + file_name_words(words) - 1;
    *path = (cw_word){find_spelled(sources, first, last, error), first->where};
    /* CD++ takes the first word alone. */
    if (!path->text && sources->failure_shared && last != first) {
        path->text = find_spelled(sources, first, first, &(cw_error){""});
        if (path->text)
            cw_warn_at(&sources->warnings, &first[1].where, "this text after the file name is ignored");
    }
    return path->text;
}

bool cw_ask_file(cw_section *section, const char *name, cw_word *path, cw_error *error)
{
    cw_key *key = cw_ask(section, name);
    *path = (cw_word){0};
    if (!key)
        return true;
    key->names_files = true;
    cw_words first = {0};
    for (size_t i = 0; !first.count; i++)
        first = cw_key_repeat(key, i);
    if (!cw_words_file(section->document->sources, first, path, error))
        return false;
    if (file_name_words(first) < key->words.count)
        warn_of_surplus(section, name, path->text, first.items + file_name_words(first));
    return true;
}

bool cw_require(cw_section *section, const char *name, cw_error *error)
{
    if (cw_ask(section, name))
        return true;
    for (size_t i = 0; i < section->keys.count; i++) {
        const cw_key *key = cw_key_at(&section->keys, i);
        if (!strcasecmp(key->name.text, name))
            return cw_error_at(error, &key->name.where, "%s has no value", name);
        if (!key->used && cw_nearest_name(key->name.text, CW_NAMES(name)))
            return cw_error_at(error, &key->name.where, "[%s] needs the key %s, but has '%s'; did you mean '%s'?",
                               section->name.text, name, key->name.text, name);
    }
    return cw_error_at(error, &section->name.where, "[%s] needs the key %s", section->name.text, name);
}

/* A setting that no section has may have been meant for a constant. */
static cw_hint hint_for(const cw_key *key)
{
    const cw_section *constants = key->overridden ? cw_section_find(key->section->document, "constants") : NULL;
    cw_hint hint = cw_did_you_mean(key->name.text, key->section->asked.items);
    for (size_t i = 0; constants && !*hint.text && i < constants->keys.count; i++)
        hint = cw_did_you_mean(key->name.text, CW_NAMES(cw_key_at(&constants->keys, i)->name.text));
    return hint;
}

bool cw_review_keys(const cw_document *document, cw_error *error)
{
    for (size_t i = 0; i < document->keys.count; i++) {
        const cw_key *key = cw_key_at(&document->keys, i);
        const cw_section *section = key->section;
        if (key->used || (!section->asked.count && !key->overridden))
            continue;
        const cw_hint hint = hint_for(key);
        if (key->overridden)
            return cw_error_at(error, &key->name.where, "[%s] has no use for the key '%s'%s", section->name.text,
                               key->name.text, hint.text);
        if (!key->carried)
            cw_warn_at(warnings_of(section), &key->name.where, "unknown key '%.*s' in [%s] is ignored%s",
                       (int)strlen(key->name.text), cw_word_spelling(&key->name), section->name.text, hint.text);
        else if (!cw_is_known_slip(section, key->words.items))
            cw_warn_at(warnings_of(section), &key->name.where,
                       "this text is ignored: it comes before the first key of [%s]", section->name.text);
    }
    return true;
}
