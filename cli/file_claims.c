#include "cli/file_claims.h"

#include <cellwarp/output.h>

#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const char *option_name; /* NULL for an input */
    char path[PATH_MAX];
} claim;

static const claim *claim_at(const file_claims *self, size_t index)
{
    return index < self->list.size / sizeof(claim) ? (const claim *)self->list.data + index : NULL;
}

static bool add(file_claims *self, const char *option_name, const char *path, cw_error *error)
{
    claim added = {.option_name = option_name};
    snprintf(added.path, sizeof added.path, "%s", path);
    return cw_buffer_append(&self->list, &added, sizeof added) || cw_error_set(error, "out of memory");
}

bool claim_input(file_claims *self, const char *path, cw_error *error)
{
    return add(self, NULL, path, error);
}

/* The frames of pictures and of NetCDF files lie beside the checkpoints. */
static bool claim_films(file_claims *self, const char *folder, cw_error *error)
{
    for (const char *const *name =
             CW_NAMES("film-0", "film-1", "page-film-0", "page-film-1", "fine-film-0", "fine-film-1", CW_NETCDF_SPOOL);
         folder && *name; name++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, *name);
        if (!claim_input(self, path, error))
            return false;
    }
    return true;
}

bool claim_inputs(file_claims *self, const arguments *given, const cw_project *project, cw_error *error)
{
    const char *path = option_text(given, "palette");
    bool ok = (!path || claim_input(self, path, error)) && claim_films(self, option_text(given, "checkpoint"), error) &&
              claim_films(self, option_text(given, "resume"), error);
    for (size_t i = 0; ok && (path = option_nth(given, "plugin", i)); i++)
        ok = claim_input(self, path, error);
    for (size_t i = 0; ok && project && (path = cw_project_input(project, i)); i++)
        ok = claim_input(self, path, error);
    return ok;
}

bool claim_output(file_claims *self, const char *option_name, const char *path, cw_error *error)
{
    return !path || (claims_leave_free(self, option_name, path, error) && cw_output_path_check(path, error) &&
                     add(self, option_name, path, error));
}

bool claim_outputs(file_claims *self, const arguments *given, const char *const *option_names, cw_error *error)
{
    for (const char *const *name = option_names; *name; name++)
        if (!claim_output(self, *name, option_text(given, *name), error))
            return false;
    return true;
}

static bool refuse(const claim *holder, const char *option_name, const char *path, cw_error *error)
{
    if (!holder->option_name)
        return cw_error_set(error, "--%s would overwrite %s, an input of this run; choose another name", option_name,
                            holder->path);
    if (!strcmp(holder->option_name, option_name))
        return cw_error_set(error, "--%s would write two things to %s; rename a space or a port", option_name, path);
    return cw_error_set(error, "--%s and --%s both name %s; give each its own file", holder->option_name, option_name,
                        path);
}

static bool same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool stat_folder(const char *path, struct stat *status)
{
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    return stat(dirname(copy), status) == 0;
}

bool paths_name_one_file(const char *a, const char *b)
{
    struct stat first, second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return S_ISREG(first.st_mode) && same_node(&first, &second);
    return !strcmp(last_part(a), last_part(b)) && stat_folder(a, &first) && stat_folder(b, &second) &&
           same_node(&first, &second);
}

static bool is_in_checkpoint(const char *path)
{
    char copy[PATH_MAX], real[PATH_MAX], manifest[PATH_MAX + sizeof "/manifest"];
    snprintf(copy, sizeof copy, "%s", realpath(path, real) ? real : path);
    if (!realpath(dirname(copy), real) || strncmp(last_part(real), "checkpoint-", strlen("checkpoint-")) != 0)
        return false;
    snprintf(manifest, sizeof manifest, "%s/manifest", real);
    return access(manifest, F_OK) == 0;
}

bool claims_leave_free(const file_claims *self, const char *option_name, const char *path, cw_error *error)
{
    char bare[PATH_MAX]; /* a folder may be written with a slash at its end */
    snprintf(bare, sizeof bare, "%s", path);
    for (size_t end = strlen(bare); end > 1 && bare[end - 1] == '/'; end--)
        bare[end - 1] = '\0';
    if (is_in_checkpoint(bare))
        return cw_error_set(error, "--%s would write %s inside a checkpoint; choose another name", option_name, path);
    const claim *each;
    for (size_t i = 0; (each = claim_at(self, i)); i++)
        if (paths_name_one_file(bare, each->path))
            return refuse(each, option_name, path, error);
    return true;
}

const char *claimed_path(const file_claims *self, size_t index)
{
    return claim_at(self, index) ? claim_at(self, index)->path : NULL;
}

void claims_release(file_claims *self)
{
    cw_buffer_release(&self->list);
}
