#ifndef CLI_ENGINE_TRACE_H
#define CLI_ENGINE_TRACE_H

#include "cli/engine/settings.h"

/* Writes cw_trace_entry items in the Chrome trace format, with each LP as a process. */
bool trace_write(const char *path, const cw_buffer *entries, const settings *chosen, cw_error *error);

#endif
