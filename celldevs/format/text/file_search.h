/* Finds the file that a user means, though its name may have been written on another system. */
#ifndef CELLDEVS_FORMAT_TEXT_FILE_SEARCH_H
#define CELLDEVS_FORMAT_TEXT_FILE_SEARCH_H

#include "celldevs/format/diagnostic.h"

#define CW_PATH_TEXT 4096

typedef struct {
    const char *name;
    const char *beside;       /* optional: a file whose folder is searched, as well as the working directory */
    const cw_location *where; /* optional: what names it. A name from a line of a file is sought beside first */
} cw_file_name;

/* Collective; only rank 0 looks. In each folder the exact name comes first, then one that differs only in letter case
 * and in having slashes for backslashes. */
bool cw_file_find(cw_world *world, const cw_file_name *file, char path[CW_PATH_TEXT], cw_error *error);

#endif
