/* Refusing, before a run, the output paths that would fail or destroy something. */
#ifndef CLI_ENGINE_OUTPUTS_H
#define CLI_ENGINE_OUTPUTS_H

#include <cellwarp/celldevs.h>

#include "cli/arguments.h"

/* Collective. `options` is NULL-ended, and names those whose values are files to write. `project` may be NULL. */
bool outputs_check(const arguments *given, const char *const *options, const cw_project *project, cw_world *world,
                   cw_error *error);

#endif
