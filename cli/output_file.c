#include "cli/output_file.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "celldevs/log/log_file.h"

static bool refuse(const char *path, int cause, cw_error *error)
{
    return cw_error_set(error, "cannot write %s: %s%s", path, strerror(cause),
                        cause == ENOENT ? "; create its folder first" : "");
}

static const char *folder_of(const char *path, char copy[PATH_MAX])
{
    snprintf(copy, PATH_MAX, "%s", path);
    return dirname(copy);
}

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool output_path_check(const char *path, cw_error *error)
{
    struct stat status;
    char copy[PATH_MAX];
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return refuse(path, EISDIR, error);
        return access(path, W_OK) == 0 || refuse(path, errno, error);
    }
    if (errno != ENOENT || !*last_part(path))
        return refuse(path, errno, error);
    /* Permission bits do not tell whether a file system takes new files. */
    char probe[PATH_MAX + 32];
    snprintf(probe, sizeof probe, "%s/.cellwarp-XXXXXX", folder_of(path, copy));
    const int descriptor = mkstemp(probe);
    if (descriptor < 0)
        return refuse(path, errno, error);
    close(descriptor);
    unlink(probe);
    return true;
}

bool path_has_content(const char *path)
{
    struct stat status;
    return path && stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
}

static bool same_node(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool paths_name_one_file(const char *a, const char *b)
{
    struct stat first, second;
    if (stat(a, &first) == 0 && stat(b, &second) == 0)
        return S_ISREG(first.st_mode) && same_node(&first, &second);
    char copy[PATH_MAX];
    return !strcmp(last_part(a), last_part(b)) && stat(folder_of(a, copy), &first) == 0 &&
           stat(folder_of(b, copy), &second) == 0 && same_node(&first, &second);
}

bool path_is_stream(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && (!S_ISREG(status.st_mode) || cw_standard_stream_at(path));
}

static FILE *share(FILE *standard)
{
    const int descriptor = fflush(standard) == 0 ? dup(fileno(standard)) : -1;
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!stream && descriptor >= 0)
        close(descriptor);
    return stream;
}

bool output_file_open(output_file *file, const char *path, cw_error *error)
{
    *file = (output_file){.path = path};
    if (path_is_stream(path)) {
        FILE *standard = cw_standard_stream_at(path);
        file->stream = standard ? share(standard) : fopen(path, "a");
        return file->stream || refuse(path, errno, error);
    }
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    file->target = exists ? realpath(path, NULL) : strdup(path);
    if (!file->target || asprintf(&file->draft, "%s.%ld.part", file->target, (long)getpid()) < 0)
        file->draft = NULL;
    else
        file->stream = fopen(file->draft, "w+x");
    if (file->stream) {
        if (exists)
            fchmod(fileno(file->stream), status.st_mode & ACCESSPERMS);
        return true;
    }
    refuse(path, errno, error);
    free(file->draft);
    free(file->target);
    *file = (output_file){0};
    return false;
}

bool output_file_close(output_file *file, bool keep, cw_error *error)
{
    if (!file->stream)
        return false;
    const bool written = !ferror(file->stream);
    if ((fclose(file->stream) != 0 || !written) && keep)
        keep = refuse(file->path, errno, error);
    if (keep && file->draft && rename(file->draft, file->target) != 0)
        keep = refuse(file->path, errno, error);
    if (!keep && file->draft)
        unlink(file->draft);
    free(file->draft);
    free(file->target);
    *file = (output_file){0};
    return keep;
}
