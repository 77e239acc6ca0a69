/* What can be told about the program that started this one. */
#ifndef CLI_ENGINE_LAUNCHER_H
#define CLI_ENGINE_LAUNCHER_H

#include <cellwarp/kernel.h>

/* Fails if another MPI's launcher started several copies, each of which takes itself for the only rank. */
bool launcher_check(const cw_world *world, cw_error *error);
/* Ends this rank if its launcher is killed. It would otherwise wait for ever, or write beside a resumed run. */
void launcher_share_fate(void);
/* Whether standard error ends up on a terminal, directly or through mpiexec. */
bool launcher_shows_terminal(void);

#endif
