/* Any way of running a model commits what the sequential run commits. */
#include "tests/celldevs/space/random_run.h"
#include "tests/support/suite.h"

START_TEST(parallel_runs_commit_the_sequential_answer)
{
    const uint64_t first = first_seed(), count = seed_count(4 * OPTION_COMBINATIONS);
    activity seen = {0};
    cw_error error;
    for (uint64_t seed = first; seed < first + count; seed++)
        ck_assert_msg(check_random_case(NULL, seed, &seen, &error), "%s", error.message);
    ck_assert_uint_gt(seen.rollbacks, count);
    ck_assert_uint_gt(seen.secondary_rollbacks, count);
    ck_assert_uint_gt(seen.antimessages, count);
    ck_assert_uint_gt(seen.coast_forward_events, count);
    ck_assert_uint_gt(seen.lazy_hits, 0);
    ck_assert(seen.overtakes_by_cancellation[CW_CANCEL_AGGRESSIVE] && seen.overtakes_by_cancellation[CW_CANCEL_LAZY]);
    ck_assert_uint_gt(seen.pauses, 0);
    /* A run fails if GVT passes a message in flight; this shows that GVT rounds did meet such messages. */
    ck_assert_uint_gt(seen.gvt_retries, count);
    ck_assert_uint_gt(seen.runs_migrating_under_rollback, count / 20);
    ck_assert_uint_gt(seen.runs_growing_under_rollback, count / 40);
    ck_assert_uint_gt(seen.runs_doing_both_under_rollback, count / 100);
    ck_assert_uint_gt(seen.runs_with_promises, 0);
    ck_assert_uint_gt(seen.runs_with_prompt_events, count / 20);
    ck_assert_uint_gt(seen.horizon_rollbacks, 0);
    ck_assert_uint_eq(seen.horizon_antimessages, 0);
    ck_assert_uint_eq(seen.conservative_rollbacks, 0);
    ck_assert(seen.slices_reversed && seen.delta_rollbacks && seen.null_messages && seen.scheduler_requests);
    ck_assert(seen.blamed_work && seen.paths_under_rollback);
    for (int kind = 0; kind < 3; kind++)
        ck_assert(seen.rollbacks_by_gvt[kind] && seen.rollbacks_by_throttle[kind]);
    for (int routing = 0; routing <= CW_ROUTE_PRESORTED; routing++)
        ck_assert(!seen.lookups_by_routing[routing] == (routing == CW_ROUTE_DIRECT));
}
END_TEST

/* With safe slices saved and memory short, these once committed a slice that a queued straggler had yet to undo. */
START_TEST(a_straggler_in_the_queue_keeps_its_slices_uncommitted)
{
    cw_error error;
    ck_assert_msg(check_random_case(NULL, _i ? 1476 : 2752, &(activity){0}, &error), "%s", error.message);
}
END_TEST

/* A packet here is in flight for 255 reductions, which once made it look as if it came from the next. */
START_TEST(a_slow_packet_is_not_held_against_a_sound_gvt_algorithm)
{
    activity seen = {0};
    cw_error error;
    ck_assert_msg(check_random_case(NULL, 17940, &seen, &error), "%s", error.message);
    ck_assert_uint_gt(seen.gvt_retries, UINT8_MAX);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_slow_packet_is_not_held_against_a_sound_gvt_algorithm);
    tcase_add_loop_test(tests, a_straggler_in_the_queue_keeps_its_slices_uncommitted, 0, 2);
    tcase_add_test(tests, parallel_runs_commit_the_sequential_answer);
}
