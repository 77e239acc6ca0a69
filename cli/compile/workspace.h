/* A temporary folder that holds the adapter's sources, the public headers, and all that the compiler makes. */
#ifndef CLI_COMPILE_WORKSPACE_H
#define CLI_COMPILE_WORKSPACE_H

#include <limits.h>

#include "cli/compile/texts.h"

typedef struct {
    char folder[PATH_MAX / 2]; /* empty until it exists */
} workspace;

/* Adds the paths of the adapter's own sources to the list. Remove the workspace in either case. */
bool workspace_create(workspace *self, texts *sources, cw_error *error);
/* Makes the folders on the way. A file that is there already stays as it is. */
bool workspace_write(const workspace *self, const char *name, const char *text, cw_error *error);
void workspace_remove(workspace *self);

#endif
