#include "tests/fuzz/sandbox.h"

#include <cellwarp/models.h>

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "celldevs/format/text/file_search.h"
#include "celldevs/raster/landscape.h"

static char folder[] = "/tmp/cellwarp-fuzz-XXXXXX";

__attribute__((constructor)) static void make_folder(void)
{
    if (!mkdtemp(folder))
        abort();
}

__attribute__((destructor)) static void remove_folder(void)
{
    DIR *listing = opendir(folder);
    if (!listing)
        return;
    for (const struct dirent *entry; (entry = readdir(listing));)
        unlinkat(dirfd(listing), entry->d_name, 0);
    closedir(listing);
    rmdir(folder);
}

const char *sandbox_folder(void)
{
    return folder;
}

void sandbox_write(const char *name, const void *bytes, size_t size)
{
    char path[CW_PATH_TEXT];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    unlink(path); /* some file systems flush a file that is rewritten in place */
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file))
        abort();
}

static void check_warning(void *user, const char *brief, const char *full)
{
    (void)user;
    if (!brief[0] || strchr(brief, '\n') || !strstr(full, brief))
        abort();
}

cw_project *sandbox_load(cw_load_options options)
{
    options.atomics = cw_builtin_atomics();
    options.cells = cw_builtin_cells();
    options.on_warning = check_warning;
    cw_error error = {""};
    cw_project *project = cw_project_load(NULL, "model.ma", &options, &error);
    if (!project && !error.message[0])
        abort();
    return project;
}

/* The linker sends the library's calls to these two. */
__typeof__(cw_file_find) __wrap_cw_file_find, __real_cw_file_find;
__typeof__(cw_landscape_open) __wrap_cw_landscape_open;

bool __wrap_cw_file_find(cw_world *world, const cw_file_name *file, char path[CW_PATH_TEXT], cw_error *error)
{
    if (strstr(file->name, ".."))
        return cw_error_set(error, "outside the sandbox");
    const bool found_before = !strncmp(file->name, folder, strlen(folder));
    char name[CW_PATH_TEXT];
    snprintf(name, sizeof name, "%s/%s", folder, file->name + (found_before ? strlen(folder) : 0));
    return __real_cw_file_find(world, &(cw_file_name){.name = name, .where = file->where}, path, error);
}

/* Rasters are GDAL's to parse, and one can name other files. */
cw_landscape *__wrap_cw_landscape_open(cw_world *world, const cw_raster_source *initial, const cw_raster_source *layers,
                                       size_t layer_count, cw_error *error)
{
    (void)world, (void)initial, (void)layers, (void)layer_count;
    cw_error_set(error, "no rasters in the sandbox");
    return NULL;
}
