/* The system's C++ compiler: $CELLWARP_CXX, or else c++. */
#ifndef CLI_COMPILE_COMPILER_H
#define CLI_COMPILE_COMPILER_H

#include <stdio.h>
#include <sys/types.h>

#include "cli/compile/texts.h"

/* One call of it. All zero is empty. */
typedef struct {
    texts words; /* its arguments */
    pid_t pid;
    char *said; /* its messages, once it has ended */
    bool succeeded;
    FILE *messages;
} compiler_job;

/* Runs those that have not yet succeeded, as many at a time as there are processors. False if the compiler cannot be
 * started, or a signal has come. */
bool compiler_run(compiler_job *jobs, size_t count, cw_error *error);
void compiler_job_release(compiler_job *job);

#endif
