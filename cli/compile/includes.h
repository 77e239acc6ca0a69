/* Makes the #include lines of a user's files mean what they meant beside CD++, and on a system that ignores letter
 * case. Each name that the compiler would not find gets a header in the workspace, which includes the file that is
 * meant. */
#ifndef CLI_COMPILE_INCLUDES_H
#define CLI_COMPILE_INCLUDES_H

#include "cli/compile/workspace.h"

/* All zero but for the first three is empty. */
typedef struct {
    const workspace *space;
    const texts *folders, *sources; /* the user's */
    texts included;                 /* the real paths of the user's files that others include */
    texts copies;                   /* those of them that are CD++'s own headers, which give way to the adapter's */
    texts flags;                    /* for the compiler */
} includes;

/* For a source, and all that it leads to. */
bool includes_follow(includes *self, const char *path, cw_error *error);
void includes_release(includes *self);

#endif
