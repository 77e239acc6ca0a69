#include "cli/compile/sources.h"

#include <dirent.h>
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

#include "cli/compile/source_text.h"
#include "cli/output_names.h"

typedef struct {
    texts named, found; /* by the user, and in the user's folders */
    texts *seen;        /* the real paths of both */
} candidates;

static const char *name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static int is_source(const struct dirent *entry)
{
    const char *name = entry->d_name;
    return name[0] != '.' &&
           (path_has_extension(name, "cpp") || path_has_extension(name, "cc") || path_has_extension(name, "cxx"));
}

/* The compiler would take a leading - for an option, and @ for a file of options. */
static bool add_file(candidates *all, texts *list, const char *folder, const char *name, cw_error *error)
{
    char path[PATH_MAX], real[PATH_MAX];
    const bool ends_in_slash = !*folder || folder[strlen(folder) - 1] == '/';
    snprintf(path, sizeof path, "%s%s%s%s", strchr("-@", *(*folder ? folder : name)) ? "./" : "", folder,
             ends_in_slash ? "" : "/", name);
    if (!realpath(path, real))
        return cw_error_set(error, "cannot read %s: %s", path, strerror(errno));
    return texts_contain(all->seen, real) ||
           (texts_add(all->seen, error, "%s", real) && texts_add(list, error, "%s", path));
}

static bool add_folder(candidates *all, const char *folder, cw_error *error)
{
    struct dirent **entries;
    const int count = scandir(folder, &entries, is_source, alphasort);
    if (count < 0)
        return cw_error_set(error, "cannot read %s: %s", folder, strerror(errno));
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && add_file(all, &all->found, strcmp(folder, ".") ? folder : "", entries[i]->d_name, error);
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool add_operand(sources *self, candidates *all, const char *operand, cw_error *error)
{
    struct stat status;
    if (stat(operand, &status) != 0)
        return cw_error_set(error, "cannot read %s: %s", operand, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return texts_add(&self->folders, error, "%s", operand) && add_folder(all, operand, error);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", operand);
    if (!texts_add(&self->folders, error, "%s", dirname(path)))
        return false;
    if (path_has_extension(operand, "ma") || !S_ISREG(status.st_mode))
        return cw_error_set(error, "%s is not C++; name the folder of the sources, or the .cpp files", operand);
    /* A header, as from a wildcard, comes in through the sources that include it. */
    return path_has_extension(operand, "h") || path_has_extension(operand, "hpp") ||
           add_file(all, &all->named, "", operand, error);
}

static bool implements(const char *path, const char *function)
{
    char *text = source_text_read(path, &(cw_error){""});
    const bool found = text && source_text_implements(text, function);
    free(text);
    return found;
}

static bool find_registers(const texts *paths, texts *registers, cw_error *error)
{
    for (size_t i = 0; i < paths->count; i++) {
        char *text = source_text_read(paths->items[i], error);
        const bool ok = text && (!(source_text_implements(text, "registerNewAtomics") ||
                                   source_text_implements(text, "register_atomics_on")) ||
                                 texts_add(registers, error, "%s", paths->items[i]));
        free(text);
        if (!ok)
            return false;
    }
    return true;
}

/* Of several files that register models: one that the user named, or else the one of the usual name. */
static const char *choose_register(const candidates *all, const texts *registers, cw_error *error)
{
    const char *chosen = NULL, *rival = NULL;
    int best = -1;
    for (size_t i = 0; i < registers->count; i++) {
        const char *path = registers->items[i];
        const int merit = texts_contain(&all->named, path) ? 2 : !strcasecmp(name_of(path), "register.cpp");
        if (merit < best)
            continue;
        rival = merit == best ? chosen : NULL;
        chosen = path;
        best = merit;
    }
    if (!chosen)
        cw_error_set(error,
                     "no source defines registerNewAtomics or register_atomics_on, which list the models. Name the "
                     "folder that holds register.cpp; folders within it are not searched");
    else if (rival)
        cw_error_set(error, "both %s and %s register models; name the files to compile, with one of these", rival,
                     chosen);
    return rival ? NULL : chosen;
}

/* Whether the list has a file that differs from this one at most in its extension. */
static bool has_namesake(const texts *paths, const char *real)
{
    const size_t stem = (size_t)(strrchr(real, '.') - real) + 1;
    for (size_t i = 0; i < paths->count; i++)
        if (!strncasecmp(paths->items[i], real, stem))
            return true;
    return false;
}

static bool sort_found(sources *self, const char *path, const texts *registers, const includes *headers,
                       cw_error *error)
{
    char real[PATH_MAX], *text = source_text_read(path, error);
    if (!text)
        return false;
    const bool has_main = source_text_has_main(text);
    free(text);
    if (!realpath(path, real) || !strchr(name_of(real), '.'))
        return texts_add(&self->optional, error, "%s", path);
    const char *why = texts_contain(registers, path)                        ? "another file registers the models"
                      : texts_contain(&headers->included, real)             ? "another file includes it"
                      : has_namesake(&headers->copies, real)                ? "it is a part of CD++ itself"
                      : has_main && !has_namesake(&headers->included, real) ? "it has a main function"
                                                                            : NULL;
    if (why)
        fprintf(stderr, "cellwarp: %s is left out: %s\n", path, why);
    return why || texts_add(&self->optional, error, "%s", path);
}

static bool choose(sources *self, const candidates *all, texts *registers, includes *headers, cw_error *error)
{
    if (!find_registers(&all->named, registers, error) || !find_registers(&all->found, registers, error))
        return false;
    const char *chosen = choose_register(all, registers, error);
    self->version_4 = chosen && implements(chosen, "register_atomics_on");
    bool ok = chosen && texts_add_all(&self->required, (const char *const *)all->named.items, error) &&
              (texts_contain(&all->named, chosen) || texts_add(&self->required, error, "%s", chosen));
    for (size_t i = 0; ok && i < self->required.count; i++)
        ok = includes_follow(headers, self->required.items[i], error);
    for (size_t i = 0; ok && i < all->found.count; i++)
        ok = includes_follow(headers, all->found.items[i], error);
    for (size_t i = 0; ok && i < all->found.count; i++)
        ok = !strcmp(all->found.items[i], chosen) || sort_found(self, all->found.items[i], registers, headers, error);
    return ok;
}

bool sources_choose(sources *self, const arguments *given, includes *headers, cw_error *error)
{
    candidates all = {.seen = &self->all};
    texts registers = {0};
    bool ok = true;
    for (size_t i = 0; ok && option_nth(given, NULL, i); i++)
        ok = add_operand(self, &all, option_nth(given, NULL, i), error);
    ok = ok && choose(self, &all, &registers, headers, error);
    texts_release(&all.named);
    texts_release(&all.found);
    texts_release(&registers);
    return ok;
}

void sources_release(sources *self)
{
    texts_release(&self->folders);
    texts_release(&self->all);
    texts_release(&self->required);
    texts_release(&self->optional);
}
