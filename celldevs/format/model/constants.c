#include "celldevs/format/model/constants.h"

#include <math.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/rules/syntax/parser.h"

#define SECTION "constants"

/* To CD++ the name means nothing special, so a model may have given it to a component or to rules. */
static cw_section *find_section(const cw_document *document)
{
    for (size_t i = 0; i < document->sections.count; i++) {
        const cw_words names = cw_key_words(cw_key_find(cw_section_at(document, i), "components"));
        for (size_t k = 0; k < names.count; k++)
            if (!strncmp(names.items[k].text, SECTION, strlen(SECTION)) &&
                strchr("@", names.items[k].text[strlen(SECTION)]))
                return NULL;
    }
    cw_section *section = cw_section_find(document, SECTION);
    return section && !cw_key_find(section, "rule") ? section : NULL;
}

static bool check_name(const cw_word *name, cw_error *error)
{
    const char *text = name->text;
    if (cw_is_digit(*text) || text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_")])
        return cw_error_at(error, &name->where,
                           "the name of a constant has only letters, digits and '_', and starts with no digit");
    return !cw_is_reserved_word(text) ||
           cw_error_at(error, &name->where, "'%s' has a meaning in rules; give the constant another name", text);
}

static bool read_value(const cw_key *key, double *value, cw_error *error)
{
    const cw_words words = cw_key_words(key);
    if (!words.count)
        return cw_error_at(error, &key->name.where, "the constant %s has no value", key->name.text);
    cw_cursor cursor = cw_cursor_on_word(words.items);
    if (!cw_read_number(&cursor, value, error))
        return false;
    if (*cursor.at || isnan(*value))
        return cw_error_at(error, &words.items->where, "the constant %s must be a plain number", key->name.text);
    return words.count == 1 ||
           cw_error_at(error, &words.items[1].where, "the constant %s takes one number, and already has %s",
                       key->name.text, words.items->text);
}

bool cw_load_constants(cw_project *project, cw_error *error)
{
    const cw_section *section = find_section(&project->document);
    for (size_t i = 0; section && i < section->keys.count; i++) {
        cw_key *key = cw_key_at(&section->keys, i);
        cw_named_constant constant = {.name = key->name.text};
        if (key->carried)
            return cw_error_at(error, &key->name.where, "a constant is written 'NAME : NUMBER'");
        key->used = true;
        if (!check_name(&key->name, error) || !read_value(key, &constant.value, error) ||
            !cw_list_add(&project->sources.arena, &project->constants, &constant, sizeof constant, error))
            return false;
    }
    return true;
}

bool cw_review_constants(cw_project *project, cw_error *error)
{
    const cw_named_constant *const constants = project->constants.items;
    cw_list read = {0};
    for (size_t i = 0; i < project->constants.count; i++)
        if (constants[i].is_read && !cw_names_add(&project->sources.arena, &read, constants[i].name, error))
            return false;
    for (size_t i = 0; i < project->constants.count; i++) {
        if (constants[i].is_read)
            continue;
        const cw_key *key = cw_key_find(cw_section_find(&project->document, SECTION), constants[i].name);
        if (key->overridden)
            return cw_error_at(error, &key->name.where, "no rule reads the constant '%s'%s", key->name.text,
                               cw_did_you_mean(key->name.text, read.items).text);
        cw_warn_at(&project->sources.warnings, &key->name.where, "no rule reads the constant '%s'", key->name.text);
    }
    return true;
}
