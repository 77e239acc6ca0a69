/* What crosses the network when one model speaks to two on another node. */
#include <cellwarp/devs.h>

#include "tests/support/suite.h"

enum { OUTPUTS = 10, LPS = 4, SOURCE_LP = 1, SINK_LP = 2, ROUTINGS = CW_ROUTE_PRESORTED + 1 };

static int64_t tick(const void *state)
{
    return *(const uint64_t *)state < OUTPUTS ? CW_SECOND : CW_NEVER;
}

static void speak(cw_simulator *simulator, const void *state)
{
    cw_emit(simulator, 0, (double)*(const uint64_t *)state);
}

static void count_output(cw_simulator *simulator, void *state)
{
    (void)simulator;
    ++*(uint64_t *)state;
}

static void count_inputs(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    (void)simulator;
    (void)elapsed;
    (void)bag;
    *(uint64_t *)state += count;
}

static const cw_atomic_type source = {.name = "source",
                                      .outputs = CW_NAMES("out"),
                                      .state_size = sizeof(uint64_t),
                                      .time_advance = tick,
                                      .output = speak,
                                      .internal = count_output};
static const cw_atomic_type sink = {
    .name = "sink", .inputs = CW_NAMES("in"), .state_size = sizeof(uint64_t), .external = count_inputs};

static void run(cw_routing routing, cw_statistics per_lp[LPS])
{
    cw_error error;
    cw_model *model = cw_model_create(&error);
    const cw_component from = cw_add_atomic(model, CW_TOP, "from", &source, NULL),
                       to[] = {cw_add_atomic(model, CW_TOP, "a", &sink, NULL),
                               cw_add_atomic(model, CW_TOP, "b", &sink, NULL)};
    cw_place_atomic(model, from, SOURCE_LP);
    for (int i = 0; i < 2; i++) {
        cw_place_atomic(model, to[i], SINK_LP);
        cw_link(model, cw_output(model, from, "out"), cw_input(model, to[i], "in"));
    }
    const cw_simulation_options options = {.kernel = {.sync = CW_SYNC_CONSERVATIVE,
                                                      .routing = routing,
                                                      .emulation = {.lps = LPS, .latency = 1e-5, .event_cost = 1e-7}}};
    cw_simulation *simulation = cw_simulation_create(NULL, model, &options, &error);
    ck_assert_msg(simulation && cw_simulation_run(simulation, CW_NEVER, NULL, &error), "%s", error.message);
    for (int i = 0; i < 2; i++)
        ck_assert_uint_eq(*(const uint64_t *)cw_simulation_state(simulation, to[i]), OUTPUTS);
    cw_kernel_statistics(cw_simulation_kernel(simulation), per_lp);
    cw_simulation_destroy(simulation);
    cw_model_destroy(model);
}

START_TEST(an_output_for_two_models_on_one_node_crosses_once)
{
    static const uint64_t passed_on[ROUTINGS] = {
        [CW_ROUTE_MASTER] = 1, [CW_ROUTE_BROADCAST] = LPS - 1, [CW_ROUTE_SORTED] = 1, [CW_ROUTE_PRESORTED] = 1};
    cw_statistics lps[LPS];
    run((cw_routing)_i, lps);
    /* A slave sends a `D` for each reduction, and the master answers every slave. */
    const uint64_t control = _i == CW_ROUTE_MASTER ? lps[0].gvt_rounds + lps[0].gvt_retries : 0;
    ck_assert_uint_eq(lps[SOURCE_LP].remote_events, OUTPUTS);
    ck_assert_uint_eq(lps[SOURCE_LP].packets, OUTPUTS + control);
    ck_assert_uint_eq(lps[0].packets, passed_on[_i] * OUTPUTS + (LPS - 1) * control);
    ck_assert_uint_eq(lps[SINK_LP].packets, control);
    ck_assert_uint_eq(lps[LPS - 1].routing_lookups, _i == CW_ROUTE_BROADCAST ? OUTPUTS : 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_output_for_two_models_on_one_node_crosses_once, 0, ROUTINGS);
}
