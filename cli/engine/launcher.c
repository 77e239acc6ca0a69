#include "cli/engine/launcher.h"
#include "config.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#ifndef MPI_LAUNCHER
#define MPI_LAUNCHER "mpiexec"
#endif

const char *launcher_program(void)
{
    const char *configured = MPI_LAUNCHER;
    return access(configured, X_OK) == 0 ? configured : "mpiexec";
}

/* Any launcher tells its ranks where to meet through the environment. A name that only might be for that counts too. */
static bool may_be_launched(void)
{
    static const char *const signs[] = {"MPI",  "PMI",  "RANK", "SLURM", "HYDRA", "MV2",
                                        "ALPS", "PALS", "FLUX", "JSM",   "MP_",   NULL};
    for (char **variable = environ; *variable; variable++)
        for (const char *const *sign = signs; *sign; sign++)
            if (memmem(*variable, strcspn(*variable, "="), *sign, strlen(*sign)))
                return true;
    return false;
}

cw_world *launcher_open_world(cw_error *error)
{
    return may_be_launched() ? cw_world_open(error) : cw_world_split(NULL, 0, error);
}

bool launcher_check(const cw_world *world, cw_error *error)
{
    /* The first that is set counts, since mpiexec may itself run inside a step of Slurm's. */
    const char *const *variable =
        (const char *const[]){"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS", NULL};
    while (*variable && !getenv(*variable))
        variable++;
    const char *text = *variable ? getenv(*variable) : NULL;
    const long size = text ? strtol(text, NULL, 10) : 1;
    if (size <= 1 || cw_world_size(world) > 1 || getenv("CELLWARP_ALONE"))
        return true;
    char mpi[CW_MPI_TEXT];
    return cw_error_set(error,
                        "the launcher started %ld processes (%s), but each is rank 0 of 1: it belongs to another MPI "
                        "than the one cellwarp was built with. Use %s or 'srun --mpi=%s'. If separate runs are meant, "
                        "set CELLWARP_ALONE=1",
                        size, *variable, launcher_program(), strstr(cw_mpi_version(mpi), "Open MPI") ? "pmix" : "pmi2");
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

static bool has_terminal(void)
{
    const int terminal = open("/dev/tty", O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    return terminal >= 0 && close(terminal) == 0;
}

void launcher_leave_interactive_step(void)
{
    char parent[64] = "";
    if (!getenv("SLURM_PTY_PORT") || (read_process(getppid(), parent) && !strcmp(parent, "slurmstepd")))
        return;
    unsetenv("SLURM_STEP_NUM_TASKS");
    /* A rank that a launcher started from that shell has these of its own, and no terminal. */
    if (find_mpiexec() || !has_terminal())
        return;
    unsetenv("PMI_FD");
    unsetenv("PMI_RANK");
    unsetenv("PMI_SIZE");
}

bool launcher_is_srun(void)
{
    return getenv("SLURM_STEP_ID") && !find_mpiexec();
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
