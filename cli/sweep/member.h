/* Runs members, one after another, in one group of ranks. */
#ifndef CLI_SWEEP_MEMBER_H
#define CLI_SWEEP_MEMBER_H

#include "cli/engine/settings.h"
#include "cli/sweep/combination.h"
#include "cli/sweep/dispatch.h"
#include "cli/sweep/result.h"

/* All zero but the first four is ready. */
typedef struct {
    combination_loader *loader;
    dispatcher *dispatch;
    const settings *chosen;
    double began; /* the sweep */
    loaded_combination *loaded;
    double run_began;
    bool has_warned;
    cw_error notes;
    member_result result; /* which owns its parts */
} member_runner;

/* Whether a signal has come to this rank, or the wall limit has passed. */
bool member_runner_must_stop(const member_runner *self);
/* Collective in the group. Its leader gets the packed result, which is empty if the member was stopped. */
void member_run(member_runner *self, uint64_t member, cw_buffer *packed);
void member_runner_release(member_runner *self);

#endif
