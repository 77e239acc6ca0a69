/* Refusing, before a run, the output paths that would fail or destroy something. */
#ifndef CLI_ENGINE_OUTPUTS_H
#define CLI_ENGINE_OUTPUTS_H

#include "cli/arguments.h"

/* Collective. For a command that writes only the engine's own files. */
bool outputs_check(const arguments *given, cw_world *world, cw_error *error);

#endif
