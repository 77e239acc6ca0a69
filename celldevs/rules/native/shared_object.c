#include "celldevs/rules/native/shared_object.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "celldevs/rules/native/files.h"

/* Takes over `file`. It stays open, as the loader knows objects by path, and must not meet this one again. */
static bool load_file(cw_shared_object *object, int file, const char *path, const cw_buffer *bytes, cw_error *error)
{
    const bool written = file >= 0 && cw_write_fully(file, bytes->data, bytes->size);
    *object = (cw_shared_object){written ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL, file};
    if (object->handle)
        return true;
    cw_error_set(error, "cannot load the compiled rules: %s", written ? dlerror() : strerror(errno));
    if (file >= 0)
        close(file);
    return false;
}

static bool load_from_memory(cw_shared_object *object, const cw_buffer *bytes, cw_error *error)
{
    const int file = memfd_create("cellwarp-rules", MFD_CLOEXEC);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    return load_file(object, file, path, bytes, error);
}

static bool load_from_temporary_file(cw_shared_object *object, const cw_buffer *bytes, cw_error *error)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/cellwarp-rules-XXXXXX", folder && *folder ? folder : P_tmpdir);
    const int file = mkostemp(path, O_CLOEXEC);
    const bool loaded = load_file(object, file, path, bytes, error);
    if (file >= 0)
        unlink(path);
    return loaded;
}

bool cw_shared_object_load(cw_shared_object *object, const cw_buffer *bytes, cw_error *error)
{
    return load_from_memory(object, bytes, error) || load_from_temporary_file(object, bytes, error);
}

void cw_shared_object_unload(cw_shared_object *object)
{
    if (!object->handle)
        return;
    dlclose(object->handle);
    close(object->file);
    *object = (cw_shared_object){0};
}
