#include "cli/compile/includes.h"

#include <ctype.h>
#include <dirent.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/compile/cdpp_headers.h"
#include "cli/compile/source_text.h"

/* "time.h" is CD++'s, while <time.h> is the system's. They lie deep, so that a name may begin with `../`. */
#define QUOTED "quoted/_/_/_/_"
#define ANGLED "angled/_/_/_/_"
enum { MOST_PARENTS = 4 };

typedef struct {
    char name[NAME_MAX + 1];
    bool quoted;
} include;

static bool is_file(const char *path)
{
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode);
}

/* Corrects the letter case of the path's last part, which starts at `name`. Of several spellings it takes the least. */
static void respell(char *path, char *name)
{
    if (!access(path, F_OK))
        return;
    name[-1] = '\0';
    DIR *folder = opendir(path);
    name[-1] = '/';
    bool found = false;
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (!strcasecmp(entry->d_name, name) && (!found || strcmp(entry->d_name, name) < 0))
            found = memcpy(name, entry->d_name, strlen(name));
    if (folder)
        closedir(folder);
}

static bool find_in(const char *folder, const char *name, char found[PATH_MAX])
{
    char path[PATH_MAX];
    size_t size = (size_t)snprintf(path, sizeof path, "%s", folder);
    for (size_t length; *name && size + strlen(name) + 2 < sizeof path; name += length + (name[length] != '\0')) {
        length = strcspn(name, "/\\");
        snprintf(path + size, sizeof path - size, "/%.*s", (int)length, name);
        respell(path, path + size + 1);
        size += 1 + length;
    }
    return !*name && is_file(path) && realpath(path, found);
}

static bool forward(const includes *self, const include *wanted, const char *text, cw_error *error)
{
    size_t parents = 0;
    for (const char *at = wanted->name; (at = strstr(at, "../")); at++)
        parents++;
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/%s", wanted->quoted ? QUOTED : ANGLED, wanted->name);
    return parents > MOST_PARENTS || workspace_write(self->space, name, text, error);
}

static const char *text_for(const cdpp_header *known, char text[PATH_MAX])
{
    snprintf(text, PATH_MAX, "#include <%s>\n%s\n", known->target, known->declaration ? known->declaration : "");
    return text;
}

static bool forward_to_library(const includes *self, const include *wanted, cw_error *error)
{
    char text[PATH_MAX], lower[sizeof wanted->name];
    const cdpp_header *known = cdpp_header_named(wanted->name);
    if (known)
        return forward(self, wanted, text_for(known, text), error);
    for (size_t i = 0; i <= strlen(wanted->name); i++)
        lower[i] = (char)tolower((unsigned char)wanted->name[i]);
    snprintf(text, sizeof text, "/usr/include/%s", lower);
    if (!strcmp(lower, wanted->name) || !is_file(text))
        return true;
    snprintf(text, sizeof text, "#include <%s>\n", lower);
    return forward(self, wanted, text, error);
}

static bool any_source_implements(const includes *self, const char *class_name)
{
    char member[NAME_MAX];
    snprintf(member, sizeof member, "%s::", class_name);
    bool found = false;
    for (size_t i = 0; !found && i < self->sources->count; i++) {
        char *text = source_text_read(self->sources->items[i], &(cw_error){""});
        found = text && strstr(text, member) && source_text_implements(text, "outputFunction");
        free(text);
    }
    return found;
}

/* The header of a stock model is the user's own if the model's functions come with it. */
static bool is_copy(const includes *self, const cdpp_header *known, const char *text)
{
    const char *guard = source_text_directive(text, "ifndef");
    if (!known || !known->signature || !source_text_defines(text, known->signature) || !guard ||
        !source_text_name_length(guard))
        return false;
    return !known->declaration || !(source_text_implements(text, "outputFunction") ||
                                    any_source_implements(self, strchr(known->signature, ' ') + 1));
}

static bool keep_phases(includes *self, const char *text, cw_error *error)
{
    const char *names = strstr(text, "enum State");
    if (!names || !(names = strchr(names, '{')))
        return true;
    if (!texts_add(&self->flags, error, "-DCDPP_PHASES=%.*s", (int)strcspn(names + 1, "}"), names + 1))
        return false;
    for (char *end = self->flags.items[self->flags.count - 1]; (end = strchr(end, '\n'));)
        *end = ' ';
    return true;
}

/* The compiler looks beside the including file first, so only its guard can keep a copy of CD++'s header out. */
static bool replace_copy(includes *self, const char *path, const char *text, const cdpp_header *known, cw_error *error)
{
    const char *guard = source_text_directive(text, "ifndef");
    char name[NAME_MAX], replacement[PATH_MAX];
    snprintf(name, sizeof name, "replaced/%s", known->name);
    fprintf(stderr, "cellwarp: %s is CD++'s own header, so cellwarp's takes its place\n", path);
    return workspace_write(self->space, name, text_for(known, replacement), error) &&
           texts_add(&self->copies, error, "%s", path) &&
           texts_add(&self->flags, error, "-D%.*s", (int)source_text_name_length(guard), guard) &&
           texts_add_all(&self->flags, (const char *const[]){"-include", name, NULL}, error) &&
           keep_phases(self, text, error);
}

static bool follow(includes *self, const char *path, cw_error *error);

static bool resolve(includes *self, const char *beside, const include *wanted, cw_error *error)
{
    char found[PATH_MAX], text[PATH_MAX + sizeof "#include \"\"\n"];
    bool is_users = find_in(beside, wanted->name, found);
    for (size_t i = 0; !is_users && i < self->folders->count; i++)
        is_users = find_in(self->folders->items[i], wanted->name, found);
    if (!is_users)
        return forward_to_library(self, wanted, error);
    snprintf(text, sizeof text, "#include \"%s\"\n", found);
    return (strpbrk(found, "\"\n\r") || forward(self, wanted, text, error)) &&
           (texts_contain(&self->included, found) ||
            (texts_add(&self->included, error, "%s", found) && follow(self, found, error)));
}

static bool read_include(const char *text, include *wanted)
{
    if (*text != '"' && *text != '<')
        return false;
    wanted->quoted = *text++ == '"';
    const size_t length = strcspn(text, wanted->quoted ? "\"\n" : ">\n");
    snprintf(wanted->name, sizeof wanted->name, "%.*s", (int)length, text);
    return length && length < sizeof wanted->name && *text != '/';
}

static bool follow(includes *self, const char *path, cw_error *error)
{
    char *text = source_text_read(path, error), folder[PATH_MAX];
    if (!text)
        return false;
    const char *slash = strrchr(path, '/');
    const cdpp_header *known = cdpp_header_named(slash ? slash + 1 : path);
    const bool replaced = is_copy(self, known, text);
    snprintf(folder, sizeof folder, "%s", path);
    const char *beside = dirname(folder);
    bool ok = !replaced || replace_copy(self, path, text, known, error);
    include wanted;
    for (const char *const *word = (const char *const[]){"include", "import", NULL}; *word; word++)
        for (const char *at = text; ok && !replaced && (at = source_text_directive(at, *word));)
            ok = !read_include(at, &wanted) || resolve(self, beside, &wanted, error);
    free(text);
    return ok;
}

bool includes_follow(includes *self, const char *path, cw_error *error)
{
    const char *root = self->space->folder;
    return (self->flags.count || (texts_add(&self->flags, error, "-I%s", root) &&
                                  texts_add(&self->flags, error, "-iquote%s/" QUOTED, root) &&
                                  texts_add(&self->flags, error, "-idirafter%s/" ANGLED, root))) &&
           follow(self, path, error);
}

void includes_release(includes *self)
{
    texts_release(&self->included);
    texts_release(&self->copies);
    texts_release(&self->flags);
}
