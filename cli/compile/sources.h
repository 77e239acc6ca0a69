/* Chooses the files to compile. A folder of CD++ models often holds others too, which its Makefile left out. */
#ifndef CLI_COMPILE_SOURCES_H
#define CLI_COMPILE_SOURCES_H

#include "cli/arguments.h"
#include "cli/compile/includes.h"

/* All zero is empty. */
typedef struct {
    texts folders;  /* where they lie */
    texts all;      /* by their real paths, with those that are left out */
    texts required; /* named by the user, or the one that registers the models */
    texts optional; /* the rest of a folder: one that does not compile is left out, if the others do not need it */
    bool version_4; /* they register as models of CD++ 4 do, and so expect its values and its time */
} sources;

/* From the operands. It follows their includes, and says on standard error what it leaves out. */
bool sources_choose(sources *self, const arguments *given, includes *headers, cw_error *error);
void sources_release(sources *self);

#endif
