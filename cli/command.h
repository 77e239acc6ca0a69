#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/arguments.h"

typedef enum { STATUS_SUCCESS, STATUS_FAILED, STATUS_WRONG_CALL, STATUS_SIGNALLED } exit_status;

typedef struct {
    const char *name, *operands, *summary;
    const option_group *const *groups; /* NULL-ended */
    size_t most_operands;
    bool parallel; /* runs on MPI; otherwise the world is NULL */
    /* Every rank returns the same status. If it is not success, rank 0 prints any message left in `error`. */
    exit_status (*run)(const arguments *given, cw_world *world, cw_error *error);
} command;

extern const command run_command, sweep_command, check_command, compile_command, drawlog_command, view_command,
    examples_command, study_command, bench_command, phold_command, devstone_command, doctor_command;

#endif
