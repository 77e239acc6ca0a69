#include "celldevs/format/model/atomic.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/text/file_search.h"

static bool has_register_file(const char *path)
{
    DIR *folder = opendir(path);
    const struct dirent *entry = NULL;
    while (folder && (entry = readdir(folder)) && strcasecmp(entry->d_name, "register.cpp") != 0)
        continue;
    const bool found = entry;
    if (folder)
        closedir(folder);
    return found;
}

/* As one word of a shell's command. It takes up to four bytes for each of the text's, and three more. */
static const char *shell_word(const char *text, char *word)
{
    if (!strpbrk(text, " \t\n()&;$*?'\"`\\<>|#~![{"))
        return text;
    char *end = stpcpy(word, "'");
    for (; *text; text++)
        end = stpcpy(end, *text == '\'' ? "'\\''" : (const char[]){*text, '\0'});
    stpcpy(end, "'");
    return word;
}

/* Only rank 0 need see the files, and its error is the one reported. */
static void advise(const cw_project *project, cw_error *advice)
{
    const char *model = cw_sources_path(&project->sources, 0), *slash = strrchr(model, '/');
    char folder[CW_PATH_TEXT], word[4 * CW_PATH_TEXT];
    snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash - model) + (slash == model) : 1, slash ? model : ".");
    if (has_register_file(folder))
        cw_error_set(advice,
                     "There is a register.cpp beside the model. Build the C++ models that it lists with\n"
                     "    cellwarp compile %s -o models.so\n"
                     "and run with --plugin models.so.",
                     shell_word(folder, word));
    else
        cw_error_set(advice, "A type that is not built in must be loaded with --plugin. Write it in C, or build CD++ "
                             "models written in C++ with 'cellwarp compile FOLDER -o models.so'.");
}

static const cw_atomic_binding *find_atomic(cw_project *project, const cw_word *word, const char *type, cw_error *error)
{
    cw_list names = {0};
    for (const cw_atomic_binding *const *each = project->options.atomics; each && *each; each++) {
        if (!strcasecmp((*each)->type->name, type))
            return *each;
        if (!cw_names_add(&project->sources.arena, &names, (*each)->type->name, error))
            return NULL;
    }
    cw_error advice;
    advise(project, &advice);
    cw_error_at(error, &word->where, "unknown atomic model type '%.*s'%s\n%s", (int)strlen(type),
                cw_word_spelling(word) + (type - word->text), cw_did_you_mean(type, names.items).text, advice.message);
    return NULL;
}

/* Such a model may read its keys at any time, so only one that misspells a key which it has missed is known to be
 * unused. */
static void excuse_unread_keys(cw_section *section)
{
    for (size_t i = 0; i < section->keys.count; i++) {
        cw_key *key = cw_key_at(&section->keys, i);
        const char *meant = section->asked.count ? cw_nearest_name(key->name.text, section->asked.items) : NULL;
        if (key->used || (meant && !cw_key_find(section, meant)))
            continue;
        key->used = true;
        if (key->overridden)
            cw_warn_at(&section->document->sources->warnings, &key->name.where,
                       "[%s] has not read the key '%s' while it was set up, and may never%s", section->name.text,
                       key->name.text, cw_did_you_mean(key->name.text, section->asked.items).text);
    }
}

bool cw_tolerates_slips(const cw_project *project)
{
    for (const cw_atomic_binding *const *each = project->options.atomics; each && *each; each++)
        if ((*each)->instantiate)
            return true;
    return false;
}

static const char *const *join_names(cw_arena *arena, const char *const *first, const char *const *second,
                                     cw_error *error)
{
    const size_t ahead = cw_names_length(first), count = ahead + cw_names_length(second);
    const char **both = cw_arena_take(arena, (count + 1) * sizeof *both, error);
    for (size_t i = 0; both && i < count; i++)
        both[i] = i < ahead ? first[i] : second[i - ahead];
    return both;
}

static const cw_atomic_type *with_ports_both_ways(cw_arena *arena, const cw_atomic_type *declared, cw_error *error)
{
    cw_atomic_type *type = cw_arena_take(arena, sizeof *type, error);
    if (!type)
        return NULL;
    *type = *declared;
    type->inputs = join_names(arena, declared->inputs, declared->outputs, error);
    type->outputs = join_names(arena, declared->outputs, declared->inputs, error);
    return type->inputs && type->outputs ? type : NULL;
}

bool cw_load_atomic(cw_project *project, cw_loaded_component *component, const cw_word *word, cw_error *error)
{
    const cw_atomic_binding *binding = find_atomic(project, word, strchr(word->text, '@') + 1, error);
    void *state = binding ? cw_arena_take(&project->sources.arena, binding->type->state_size, error) : NULL;
    if (!state || (binding->configure && !binding->configure(state, component->section, error)))
        return false;
    const cw_atomic_type *type =
        binding->instantiate ? binding->instantiate(binding, state, component->section, error) : binding->type;
    if (!type)
        return false;
    component->inputs = type->inputs;
    component->outputs = type->outputs;
    if (binding->instantiate) {
        excuse_unread_keys(component->section);
        if (!(type = with_ports_both_ways(&project->sources.arena, type, error)))
            return false;
    }
    component->atomic = type;
    component->id = cw_add_atomic(project->model, component->parent->id, component->section->name.text, type, state);
    cw_project_admit_tuple(project, binding->longest_tuple);
    return cw_project_check_model(project, &word->where, error);
}
