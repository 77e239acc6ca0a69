#include "cli/engine/launcher.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

bool launcher_shows_terminal(void)
{
    if (isatty(STDERR_FILENO))
        return true;
    /* mpiexec gives its ranks pipes, by way of a proxy. */
    char name[64] = "", link[64], target[64] = "";
    const long launcher = read_process(getppid(), name);
    if (strncmp(name, "hydra", 5) != 0 || !launcher)
        return false;
    snprintf(link, sizeof link, "/proc/%ld/fd/%d", launcher, STDERR_FILENO);
    return readlink(link, target, sizeof target - 1) > 0 &&
           (!strncmp(target, "/dev/pts/", 9) || !strncmp(target, "/dev/tty", 8));
}
