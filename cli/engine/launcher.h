/* What can be told about the program that started this one. */
#ifndef CLI_ENGINE_LAUNCHER_H
#define CLI_ENGINE_LAUNCHER_H

#include <cellwarp/kernel.h>

/* The mpiexec of the MPI that is linked, or failing that the one on the PATH. */
const char *launcher_program(void);
/* Call it before MPI starts. What is typed into `srun -n N --pty bash` inherits the variables of a step of N tasks,
 * but is not one of them. */
void launcher_leave_interactive_step(void);
bool launcher_is_srun(void);
/* Fails if another MPI's launcher started several copies, each of which takes itself for the only rank. */
bool launcher_check(const cw_world *world, cw_error *error);
/* Ends this rank if its launcher is killed. It would otherwise wait for ever, or write beside a resumed run. */
void launcher_share_fate(void);
/* Whether standard error ends up on a terminal, directly or through mpiexec. */
bool launcher_shows_terminal(void);
/* A process that no launcher started is spared the start of MPI, which takes longer than many runs. */
cw_world *launcher_open_world(cw_error *error);

#endif
