#ifndef CLI_RUN_PLACEMENT_H
#define CLI_RUN_PLACEMENT_H

#include <cellwarp/devs.h>

/* One line for each model, cell and coordinator: its id, its name and its LP. */
bool placement_write(const char *path, const cw_simulation *simulation, cw_error *error);

#endif
