#include "cli/pictures/frame_folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/output_file.h"

bool frame_folder_is_free(const char *folder, const file_claims *claims, cw_error *error)
{
    char path[PATH_MAX];
    const char *claimed;
    for (size_t i = 0; (claimed = claimed_path(claims, i)); i++) {
        const char *dash = strrchr(claimed, '-');
        if (dash && !claims_leave_free(claims, "frames", frame_path(folder, strtoul(dash + 1, NULL, 10), path), error))
            return false;
    }
    return claims_leave_free(claims, "frames", folder, error);
}

bool frame_folder_prepare(const char *folder, cw_error *error)
{
    char path[PATH_MAX];
    if (mkdir(folder, ACCESSPERMS) != 0 && errno != EEXIST)
        return cw_error_set(error, "cannot make the folder %s: %s", folder, strerror(errno));
    return output_path_check(frame_path(folder, 0, path), error);
}

const char *frame_path(const char *folder, size_t number, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/frame-%05zu.png", folder, number);
    return path;
}

size_t frame_first_free(const char *folder, size_t number)
{
    char path[PATH_MAX];
    while (access(frame_path(folder, number, path), F_OK) == 0)
        number++;
    return number;
}
