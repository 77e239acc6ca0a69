#include "cli/compile/workspace.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "cli/output_names.h"

/* The program carries the files, so that it compiles without being installed: a name and a text for each, and then an
 * empty name. The assembler finds them by the compiler's -I. Makefile.inc lists them too. */
#define EMBED(name, source) ".asciz \"" name "\"\n.incbin \"" source "\"\n.byte 0\n"
#define PUBLIC_HEADER(layer) EMBED("cellwarp/" layer ".h", layer "/" layer ".h")
#define ADAPTER(name) EMBED("cdpp/" name, "cdpp/" name)

/* clang-format off */
__asm__(".pushsection .rodata\nembedded_files:\n"
        PUBLIC_HEADER("statesave") PUBLIC_HEADER("kernel") PUBLIC_HEADER("devs") PUBLIC_HEADER("celldevs")
        ADAPTER("atomic.hpp") ADAPTER("distribution.hpp") ADAPTER("randlib.hpp") ADAPTER("realfunc.hpp")
        ADAPTER("runtime.hpp") ADAPTER("stock.hpp") ADAPTER("text.hpp") ADAPTER("time.hpp") ADAPTER("value.hpp")
        ADAPTER("binding.cpp") ADAPTER("guard.cpp") ADAPTER("random.cpp") ADAPTER("exports.map")
        ".byte 0\n.popsection");
/* clang-format on */
extern const char embedded_files[] __attribute__((visibility("hidden")));

bool workspace_write(const workspace *self, const char *name, const char *text, cw_error *error)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", self->folder, name) >= (int)sizeof path)
        return cw_error_set(error, "the name %.200s is too long", name);
    for (char *slash = path + strlen(self->folder); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, S_IRWXU);
    }
    FILE *file = fopen(path, "wxe");
    if (!file && errno == EEXIST)
        return true;
    const bool written = file && fputs(text, file) >= 0;
    return (file && !fclose(file) && written) || cw_error_set(error, "cannot write %s: %s", path, strerror(errno));
}

bool workspace_create(workspace *self, texts *sources, cw_error *error)
{
    const char *chosen = getenv("TMPDIR"), *parent = chosen && *chosen ? chosen : "/tmp";
    snprintf(self->folder, sizeof self->folder, "%s/cellwarp-XXXXXX", parent);
    if (!mkdtemp(self->folder)) {
        self->folder[0] = '\0';
        return cw_error_set(error, "cannot make a folder in %s: %s; set TMPDIR to one that you can write", parent,
                            strerror(errno));
    }
    for (const char *name = embedded_files; *name;) {
        const char *text = name + strlen(name) + 1;
        if (!workspace_write(self, name, text, error) ||
            (path_has_extension(name, "cpp") && !texts_add(sources, error, "%s/%s", self->folder, name)))
            return false;
        name = text + strlen(text) + 1;
    }
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    remove(path);
    return 0;
}

void workspace_remove(workspace *self)
{
    enum { OPEN_FOLDERS = 8 };
    if (self->folder[0])
        nftw(self->folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    self->folder[0] = '\0';
}
