/* The kernel alone, in races that a slow emulated network makes certain.
 *
 * The hare, on LP 0, ticks once a millisecond and tells the witness, on LP 2. The tortoise, on LP 1, sends the hare one
 * message, which is a second on its way: by then the hare has run far ahead. */
#include <cellwarp/kernel.h>

#include <string.h>

#include "tests/support/suite.h"

enum { HARE, TORTOISE, WITNESS, TICKS = 20, LONGEST_RALLY = 20000 };

typedef struct {
    int64_t warning_ns;    /* when the tortoise sends */
    bool fails_unwarned;   /* at its last tick */
    bool rallies_unwarned; /* from its last tick on, it and the witness answer each other */
    uint32_t longest_rally;
    bool warning_matters;
    bool vetoes_warning_wrongly;
    int failures_met, *hidden;
    uint64_t recorded;
    int records;
} race;

typedef struct {
    uint64_t warned, ticks, sum;
} runner;

static void start(cw_context *context, void *state)
{
    (void)state;
    const race *rules = cw_user(context);
    /* Past the barrier, which follows step 1 of time zero. */
    if (cw_self(context) == HARE)
        cw_send_later(context, HARE, 0, 3, NULL, 0);
    if (cw_self(context) == TORTOISE && rules->warning_ns != CW_NEVER)
        cw_send_later(context, TORTOISE, rules->warning_ns, 1, NULL, 0);
}

static void strike(cw_context *context, uint32_t strokes)
{
    race *rules = cw_user(context);
    rules->longest_rally = strokes > rules->longest_rally ? strokes : rules->longest_rally;
    if (strokes < LONGEST_RALLY)
        cw_send(context, cw_self(context) == HARE ? WITNESS : HARE, 1, &(uint32_t){strokes + 1}, sizeof strokes);
}

static void run_hare(cw_context *context, runner *self, const cw_event *event)
{
    race *rules = cw_user(context);
    if (event->sender == TORTOISE) {
        self->warned = 1;
        return;
    }
    const uint64_t news = ++self->ticks + (rules->warning_matters ? 100 * self->warned : 0) +
                          (rules->hidden ? (uint64_t)++ * rules->hidden : 0);
    cw_send(context, WITNESS, 0, &news, sizeof news);
    cw_record(context, HARE, &news, sizeof news);
    if (self->ticks < TICKS) {
        cw_send(context, HARE, CW_MILLISECOND, NULL, 0);
    } else if (rules->rallies_unwarned && !self->warned) {
        strike(context, 0);
    } else if (rules->fails_unwarned && !self->warned) {
        rules->failures_met++;
        cw_fail(context, HARE, NULL, "the hare was never warned");
    }
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bag[i].size == sizeof(uint32_t))
            strike(context, *(const uint32_t *)bag[i].data);
        else if (cw_self(context) == HARE)
            run_hare(context, state, &bag[i]);
        else if (cw_self(context) == TORTOISE)
            cw_send(context, HARE, 0, NULL, 0);
        else
            ((runner *)state)->sum += *(const uint64_t *)bag[i].data;
    }
}

static bool on_record(void *user, cw_time time, uint64_t key, const void *data, size_t size, cw_error *error)
{
    (void)key;
    (void)size;
    (void)error;
    race *rules = user;
    ck_assert_int_eq(time.ns, rules->records++ * CW_MILLISECOND);
    rules->recorded += *(const uint64_t *)data;
    return true;
}

static bool only_own_events_count(const void *state, const cw_event *bag, size_t count)
{
    (void)state;
    (void)count;
    return bag[0].sender != TORTOISE;
}

typedef struct {
    bool ok;
    cw_error error;
    uint64_t witnessed;
    cw_statistics lps[3];
} result;

static result run_race(race *rules, cw_kernel_options options)
{
    const cw_object_type type = {.name = "runner",
                                 .state_size = sizeof(runner),
                                 .start = start,
                                 .handle = handle,
                                 .needs_save = rules->vetoes_warning_wrongly ? only_own_events_count : NULL};
    result outcome = {0};
    if (!options.check_rollback)
        options.emulation = (cw_emulation){.lps = 3, .latency = 1, .event_cost = 1e-6};
    options.window = CW_SECOND;
    options.user = rules;
    options.on_record = on_record;
    cw_kernel *kernel = cw_kernel_create(NULL, &options, &outcome.error);
    ck_assert_msg(kernel, "%s", outcome.error.message);
    for (uint32_t id = HARE; id <= WITNESS; id++)
        ck_assert(cw_kernel_add(kernel, &type, id % cw_kernel_lp_count(kernel), rules, &outcome.error));
    outcome.ok = cw_kernel_run(kernel, CW_NEVER, NULL, &outcome.error);
    outcome.witnessed = ((const runner *)cw_kernel_state(kernel, WITNESS))->sum;
    cw_kernel_statistics(kernel, outcome.lps);
    cw_kernel_destroy(kernel);
    return outcome;
}

static const uint64_t UNWARNED_SUM = TICKS * (TICKS + 1) / 2;

START_TEST(a_straggler_at_time_zero_undoes_everything_after_the_barrier)
{
    race rules = {.warning_ns = 0, .warning_matters = true};
    const result outcome = run_race(&rules, (cw_kernel_options){0});
    ck_assert_msg(outcome.ok, "%s", outcome.error.message);
    ck_assert_uint_eq(outcome.lps[HARE].rollbacks, 1);
    ck_assert_uint_eq(outcome.lps[HARE].events_rolled_back, TICKS);
    ck_assert_uint_eq(outcome.lps[HARE].antimessages, TICKS);
    ck_assert_uint_gt(outcome.lps[WITNESS].secondary_rollbacks, 0);
    ck_assert_uint_eq(outcome.witnessed, UNWARNED_SUM + 100 * TICKS);
    ck_assert_uint_eq(rules.recorded, outcome.witnessed);
}
END_TEST

START_TEST(an_error_that_is_rolled_back_is_never_reported)
{
    race rules = {.warning_ns = 5 * CW_MILLISECOND, .fails_unwarned = true};
    const result outcome = run_race(&rules, (cw_kernel_options){0});
    ck_assert_int_eq(rules.failures_met, 1);
    ck_assert_uint_eq(outcome.lps[HARE].rollbacks, 1);
    ck_assert_msg(outcome.ok, "%s", outcome.error.message);
    ck_assert_int_eq(rules.records, TICKS);
}
END_TEST

START_TEST(an_error_that_commits_is_reported_after_the_records_before_it)
{
    race rules = {.warning_ns = CW_NEVER, .fails_unwarned = true};
    const result outcome = run_race(&rules, (cw_kernel_options){0});
    ck_assert(!outcome.ok);
    ck_assert_str_eq(outcome.error.message, "the hare was never warned");
    ck_assert_int_eq(rules.records, TICKS - 1);
}
END_TEST

START_TEST(periodic_saving_coasts_forward_without_sending)
{
    race rules = {.warning_ns = 10 * CW_MILLISECOND, .warning_matters = true};
    const result outcome =
        run_race(&rules, (cw_kernel_options){.saving = cw_saving_named("periodic:8", NULL), .save_safe_slices = true});
    ck_assert_uint_eq(outcome.lps[HARE].coast_forward_events, 3);
    ck_assert_uint_eq(outcome.lps[HARE].antimessages, 9);
    ck_assert_uint_eq(outcome.witnessed, UNWARNED_SUM + 900);
    ck_assert_uint_lt(outcome.lps[HARE].states_saved, TICKS / 2);
}
END_TEST

START_TEST(lazy_cancellation_spares_what_is_sent_again)
{
    race rules = {.warning_ns = 10 * CW_MILLISECOND};
    const result outcome = run_race(&rules, (cw_kernel_options){.cancellation = CW_CANCEL_LAZY});
    ck_assert_uint_eq(outcome.lps[HARE].rollbacks, 1);
    ck_assert_uint_eq(outcome.lps[HARE].lazy_hits, 9);
    ck_assert_uint_eq(outcome.lps[HARE].antimessages, 0);
    ck_assert_uint_eq(outcome.witnessed, UNWARNED_SUM);
}
END_TEST

/* The antimessage of the first stroke leaves late, and goes no faster than the strokes do. */
START_TEST(antimessages_catch_up_with_a_loop_of_wrong_events)
{
    race rules = {.warning_ns = 10 * CW_MILLISECOND, .rallies_unwarned = true};
    const result outcome = run_race(&rules, (cw_kernel_options){.cancellation = (cw_cancellation)_i});
    ck_assert_uint_gt(outcome.lps[WITNESS].secondary_rollbacks, 2);
    ck_assert_uint_lt(rules.longest_rally, LONGEST_RALLY / 10);
    ck_assert_uint_eq(outcome.witnessed, UNWARNED_SUM);
}
END_TEST

START_TEST(the_rollback_check_names_the_object_at_fault)
{
    const cw_kernel_options checking = {.check_rollback = true};
    ck_assert(run_race(&(race){.warning_ns = 0}, checking).ok);
    result outcome = run_race(&(race){.warning_ns = 0, .hidden = &(int){0}}, checking);
    ck_assert(!outcome.ok);
    ck_assert_ptr_nonnull(strstr(outcome.error.message, "object 0 (runner) gave different outputs"));
    outcome = run_race(&(race){.warning_ns = 0, .vetoes_warning_wrongly = true}, checking);
    ck_assert(!outcome.ok);
    ck_assert_ptr_nonnull(strstr(outcome.error.message, "object 0 (runner) changed state that it had not saved"));
}
END_TEST

START_TEST(a_broken_promise_of_lookahead_is_an_error)
{
    static const cw_object_type type = {.state_size = sizeof(runner), .start = start, .handle = handle};
    race rules = {.warning_ns = 0};
    cw_error error;
    cw_kernel *kernel =
        cw_kernel_create(NULL, &(cw_kernel_options){.emulation = {.lps = 3, .event_cost = 1e-6}}, &error);
    for (uint32_t id = HARE; id <= WITNESS; id++)
        ck_assert(cw_kernel_add(kernel, &type, id, &rules, &error));
    cw_kernel_promise_lookahead(kernel, CW_MILLISECOND);
    ck_assert(!cw_kernel_run(kernel, CW_NEVER, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "object 1 sent an event sooner than the promised lookahead"));
    cw_kernel_destroy(kernel);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_straggler_at_time_zero_undoes_everything_after_the_barrier);
    tcase_add_test(tests, an_error_that_is_rolled_back_is_never_reported);
    tcase_add_test(tests, an_error_that_commits_is_reported_after_the_records_before_it);
    tcase_add_test(tests, periodic_saving_coasts_forward_without_sending);
    tcase_add_test(tests, lazy_cancellation_spares_what_is_sent_again);
    tcase_add_loop_test(tests, antimessages_catch_up_with_a_loop_of_wrong_events, CW_CANCEL_AGGRESSIVE,
                        CW_CANCEL_LAZY + 1);
    tcase_add_test(tests, the_rollback_check_names_the_object_at_fault);
    tcase_add_test(tests, a_broken_promise_of_lookahead_is_an_error);
}
