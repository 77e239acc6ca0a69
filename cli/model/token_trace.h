/* CD++'s -p: how the rules were cut into tokens. */
#ifndef CLI_MODEL_TOKEN_TRACE_H
#define CLI_MODEL_TOKEN_TRACE_H

#include <cellwarp/celldevs.h>

/* The path `stdout` is standard output. */
bool token_trace_write(const cw_project *project, const char *path, cw_error *error);

#endif
