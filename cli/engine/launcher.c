#include "cli/engine/launcher.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

bool launcher_check(const cw_world *world, cw_error *error)
{
    static const char *const size_variables[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                                                 "SLURM_STEP_NUM_TASKS"};
    if (cw_world_size(world) > 1 || getenv("CELLWARP_ALONE"))
        return true;
    for (size_t i = 0; i < sizeof size_variables / sizeof *size_variables; i++) {
        const char *text = getenv(size_variables[i]);
        const long size = text ? strtol(text, NULL, 10) : 0;
        if (size > 1)
            return cw_error_set(
                error,
                "the launcher started %ld processes (%s), but each is rank 0 of 1: it belongs to another "
                "MPI than the one cellwarp was built with. Use that MPI's own mpiexec (mpiexec.mpich on "
                "Debian) or 'srun --mpi=pmi2'. If separate runs are meant, set CELLWARP_ALONE=1",
                size, size_variables[i]);
    }
    return true;
}

/* Fills in the process's name, and returns its parent, or 0. */
static long read_process(long process, char name[64])
{
    char path[64], line[512] = "";
    snprintf(path, sizeof path, "/proc/%ld/stat", process);
    FILE *file = fopen(path, "r");
    if (file && !fgets(line, sizeof line, file))
        line[0] = '\0';
    if (file)
        fclose(file);
    const char *open = strchr(line, '('), *close = strrchr(line, ')');
    if (!open || !close || strlen(close) < 4)
        return 0;
    snprintf(name, 64, "%.*s", (int)(close - open - 1), open + 1);
    return strtol(close + 4, NULL, 10);
}

/* MPICH's mpiexec starts its ranks through a proxy. Returns the proxy's parent, or 0 if this is no such rank. */
static long find_mpiexec(void)
{
    char name[64] = "";
    const long launcher = read_process(getppid(), name);
    return strncmp(name, "hydra", 5) ? 0 : launcher;
}

void launcher_share_fate(void)
{
    if (find_mpiexec())
        prctl(PR_SET_PDEATHSIG, SIGKILL);
}

bool launcher_shows_terminal(void)
{
    if (isatty(STDERR_FILENO))
        return true;
    char link[64], target[64] = "";
    snprintf(link, sizeof link, "/proc/%ld/fd/%d", find_mpiexec(), STDERR_FILENO);
    return readlink(link, target, sizeof target - 1) > 0 &&
           (!strncmp(target, "/dev/pts/", 9) || !strncmp(target, "/dev/tty", 8));
}
