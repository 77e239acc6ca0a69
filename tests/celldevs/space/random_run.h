/* Running a random model under random options, and what it commits. */
#ifndef TESTS_CELLDEVS_SPACE_RANDOM_RUN_H
#define TESTS_CELLDEVS_SPACE_RANDOM_RUN_H

#include "tests/celldevs/space/random_model.h"

/* Consecutive seeds go through every combination of mode, strategy, cancellation and scheduler. */
enum { OPTION_COMBINATIONS = 4 * 7 * 5 };

typedef struct {
    cw_results results;
    uint64_t log_hash; /* of the Y messages and outputs, in order; on rank 0 */
} committed;

typedef struct {
    uint64_t rollbacks, secondary_rollbacks, antimessages, coast_forward_events, lazy_hits, gvt_retries, pauses;
    uint64_t overtakes_by_cancellation[CW_CANCEL_LAZY + 1];
    uint64_t migrations, late_blocks;
    uint64_t runs_migrating_under_rollback, runs_growing_under_rollback, runs_doing_both_under_rollback;
    uint64_t runs_with_promises, runs_with_prompt_events;
    uint64_t horizon_rollbacks, horizon_antimessages, conservative_rollbacks;
    uint64_t slices_reversed, null_messages, scheduler_requests;
    uint64_t lookups_by_routing[CW_ROUTE_PRESORTED + 1];
    uint64_t rollbacks_by_gvt[3], rollbacks_by_throttle[3]; /* the last are the plug-ins' */
    uint64_t delta_rollbacks, blamed_work, paths_under_rollback;
} activity;

/* Runs the model of that seed sequentially, then in parallel: on the world's ranks, or with none on emulated LPs.
 * Fails if either run does, or if they commit anything different. */
bool check_random_case(cw_world *world, uint64_t seed, activity *seen, cw_error *error);

#endif
