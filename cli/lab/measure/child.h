/* Running another program, and timing it. */
#ifndef CLI_LAB_MEASURE_CHILD_H
#define CLI_LAB_MEASURE_CHILD_H

#include <cellwarp/kernel.h>

#include <jansson.h>
#include <sys/types.h>

typedef struct {
    double seconds;     /* the whole process, start-up included */
    double cpu_seconds; /* with the descendants that it waited for */
} child_times;

/* From here on SIGINT and SIGTERM end the running child instead of this process, which can then keep its results. */
void child_catch_signals(void);
bool child_interrupted(void);

/* Starts a program through no shell, with its standard error on `messages`. Returns 0 or an error number. */
int child_spawn(pid_t *pid, char *const *argv, int messages);

/* Runs `words` in `folder` (NULL for this one). On failure the error quotes the end of the child's standard error. */
bool child_run(const json_t *words, const char *folder, double time_limit, child_times *times, cw_error *error);

#endif
