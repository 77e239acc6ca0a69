#include "cli/lab/measure/result_path.h"

#include <string.h>
#include <sys/stat.h>

#include "cli/output_file.h"

static bool holds_something_else(const result_path *result)
{
    struct stat status;
    if (stat(result->path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0 ||
        !strncmp(result->path, "/dev/", strlen("/dev/")))
        return false;
    char start[64] = "";
    FILE *file = fopen(result->path, "r");
    const bool same = file && fread(start, 1, sizeof start - 1, file) > 0 &&
                      !strncmp(start, result->opening, strlen(result->opening));
    if (file)
        fclose(file);
    return !same;
}

bool result_paths_check(const result_path *paths, size_t count, cw_error *error)
{
    for (const result_path *each = paths; each < paths + count; each++) {
        if (!each->path)
            continue;
        if (!output_path_check(each->path, error))
            return false;
        if (holds_something_else(each))
            return cw_error_set(error, "--%s: %s exists and is not an earlier result; name another file", each->option,
                                each->path);
        for (const result_path *other = paths; other < each; other++)
            if (other->path && paths_name_one_file(other->path, each->path))
                return cw_error_set(error, "--%s and --%s name the same file, %s", other->option, each->option,
                                    each->path);
    }
    return true;
}
