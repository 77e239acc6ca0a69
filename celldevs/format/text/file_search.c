#include "celldevs/format/text/file_search.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "celldevs/format/text/scan.h"

typedef enum { MISSING, FOUND, AMBIGUOUS } search_result;

static bool is_lower_case(const char *name)
{
    while (*name && cw_lower(*name) == *name)
        name++;
    return !*name;
}

/* Respells the last part of `path`, which starts at `part`, as its folder has it. Of several spellings the one in lower
 * case wins, since that is the one CD++ opens. */
static search_result match_case(char *path, char *part)
{
    if (!access(path, F_OK))
        return FOUND;
    char folder[CW_PATH_TEXT];
    snprintf(folder, sizeof folder, "%.*s.", (int)(part - path), path);
    DIR *listing = opendir(folder);
    if (!listing)
        return MISSING;
    search_result result = MISSING;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strlen(entry->d_name) != strlen(part) || strcasecmp(entry->d_name, part) != 0)
            continue;
        memcpy(part, entry->d_name, strlen(part) + 1);
        result = result == MISSING || is_lower_case(part) ? FOUND : AMBIGUOUS;
        if (is_lower_case(part))
            break;
    }
    closedir(listing);
    return result;
}

/* `folder` is the first `folder_length` bytes of a path, slash included. */
static search_result search_folder(const char *folder, size_t folder_length, const char *name, char *path)
{
    if (snprintf(path, CW_PATH_TEXT, "%.*s%s", (int)folder_length, folder, name) >= CW_PATH_TEXT - 1)
        return MISSING;
    if (!access(path, F_OK))
        return FOUND;
    for (char *part = path + folder_length;;) {
        char *end = part + strcspn(part, "/\\");
        const bool last = !*end;
        *end = '\0';
        const search_result result = end == part && !last ? FOUND : match_case(path, part);
        if (last || result != FOUND)
            return result;
        *end = '/';
        part = end + 1;
    }
}

static bool search(const cw_file_name *file, char *path, cw_error *error)
{
    const char *slash = file->beside && file->name[0] != '/' ? strrchr(file->beside, '/') : NULL;
    const char *folder = slash ? file->beside : "";
    const size_t length = slash ? (size_t)(slash + 1 - folder) : 0;
    const bool beside_first = file->where && file->where->line;
    search_result result = search_folder(folder, beside_first ? length : 0, file->name, path);
    if (result == MISSING && length)
        result = search_folder(folder, beside_first ? 0 : length, file->name, path);
    if (result == FOUND)
        return true;
    if (result == AMBIGUOUS)
        cw_error_set(error, "'%s' matches several files that differ only in letter case; spell it exactly", file->name);
    else if (length)
        cw_error_set(error, "cannot find the file '%s' in %.*s or in the working directory", file->name, (int)length,
                     folder);
    else
        cw_error_set(error, "cannot find the file '%s'", file->name);
    return file->where && cw_error_at(error, file->where, "%s", error->message);
}

bool cw_file_find(cw_world *world, const cw_file_name *file, char path[CW_PATH_TEXT], cw_error *error)
{
    memset(path, 0, CW_PATH_TEXT);
    if (!cw_world_agree(world, cw_world_rank(world) != 0 || search(file, path, error), error))
        return false;
    cw_world_broadcast(world, path, CW_PATH_TEXT);
    return true;
}
