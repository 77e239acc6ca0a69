/* The classic order of simultaneous events, and models that never speculate. */
#include <cellwarp/devs.h>

#include <stdio.h>

#include "tests/support/suite.h"

enum { DUE = 5 };

/* All write to one diary, which only models that never speculate may do. A relay emits what it gets at once. */
typedef struct {
    char name;
    bool relays;
    int64_t due;
} actor;

static char diary[400];
static cw_model *model;
static cw_error error;

static void note(const actor *self, const char *what, double number)
{
    snprintf(diary + strlen(diary), sizeof diary - strlen(diary), "%c%s%g ", self->name, what, number);
}

static int64_t advance(const void *state)
{
    return ((const actor *)state)->due;
}

static void output(cw_simulator *simulator, const void *state)
{
    cw_emit(simulator, 0, ((const actor *)state)->name - 'a' + 1);
}

static void internal(cw_simulator *simulator, void *state)
{
    note(state, "*", (double)cw_simulator_now(simulator));
    ((actor *)state)->due = CW_NEVER;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    actor *self = state;
    for (size_t i = 0; i < count; i++) {
        note(self, i ? "+" : "<", bag[i].value.numbers[0]);
        if (self->relays)
            cw_emit(simulator, 0, 10 * bag[i].value.numbers[0]);
    }
    self->due -= self->due == CW_NEVER ? 0 : elapsed;
}

static void finish(void *state)
{
    note(state, ".", 0);
}

static const cw_atomic_type actor_type = {.name = "actor",
                                          .inputs = CW_NAMES("in"),
                                          .outputs = CW_NAMES("out"),
                                          .state_size = sizeof(actor),
                                          .time_advance = advance,
                                          .output = output,
                                          .internal = internal,
                                          .external = external,
                                          .never_speculates = true,
                                          .emits_in_transitions = true,
                                          .prefers_classic_order = true,
                                          .finish = finish};

static void create_model(void)
{
    model = cw_model_create(&error);
}

static void destroy_model(void)
{
    cw_model_destroy(model);
}

static cw_component add(cw_component parent, char name, int64_t due, bool relays)
{
    return cw_add_atomic(model, parent, (char[]){name, 0}, &actor_type, &(actor){name, relays, due});
}

static void connect(cw_component from, cw_component to)
{
    cw_link(model, cw_output(model, from, "out"), cw_input(model, to, "in"));
}

static void add_input(const char *port, cw_component to, double number)
{
    cw_link(model, cw_input(model, CW_TOP, port), cw_input(model, to, "in"));
    cw_add_input_event(model, DUE, cw_input(model, CW_TOP, port), (cw_value){CW_NUMBER, 1, {&number}});
}

/* On one LP and on three; the diary is that of the run, without the finish. */
static void expect(const char *wanted)
{
    uint64_t digests[2];
    for (uint32_t i = 0; i < 2; i++) {
        const cw_simulation_options options = {.kernel.emulation = {.lps = 3 * i, .event_cost = 1e-6}, .digest = true};
        diary[0] = '\0';
        cw_simulation *simulation = cw_simulation_create(NULL, model, &options, &error);
        ck_assert_msg(simulation && cw_simulation_run(simulation, CW_NEVER, NULL, &error), "%s", error.message);
        ck_assert_str_eq(diary, wanted);
        digests[i] = cw_simulation_results(simulation).digest;
        cw_simulation_destroy(simulation);
        ck_assert_ptr_nonnull(strstr(diary + strlen(wanted), "a.0 "));
    }
    ck_assert_uint_eq(digests[0], digests[1]);
}

START_TEST(inputs_come_first_and_singly_and_then_one_model_at_a_time)
{
    const cw_component a = add(CW_TOP, 'a', DUE, false), b = add(CW_TOP, 'b', DUE, false);
    connect(a, b);
    connect(b, a);
    add_input("z", b, 7);
    add_input("y", b, 8);
    expect("b<7 b<8 a*5 b<1 b*5 a<2 ");
    cw_set_order(model, CW_ORDER_PARALLEL);
    expect("a*5 a<2 b*5 b<1 b+8 b+7 ");
}
END_TEST

START_TEST(select_goes_before_the_order_of_components_at_each_level)
{
    add(CW_TOP, 'a', DUE, false);
    const cw_component inner = cw_add_coupled(model, CW_TOP, "inner");
    add(inner, 'b', DUE, false);
    const cw_component c = add(inner, 'c', DUE, false), d = add(CW_TOP, 'd', DUE, false);
    add(CW_TOP, 'e', DUE, false);
    expect("a*5 b*5 c*5 d*5 e*5 ");
    cw_select(model, c);
    expect("a*5 c*5 b*5 d*5 e*5 ");
    cw_select(model, d);
    cw_select(model, inner);
    cw_select(model, d);
    expect("d*5 c*5 b*5 a*5 e*5 ");
}
END_TEST

START_TEST(messages_travel_breadth_first)
{
    const cw_component a = add(CW_TOP, 'a', DUE, false), inner = cw_add_coupled(model, CW_TOP, "inner");
    const cw_component b = add(inner, 'b', CW_NEVER, false), c = add(CW_TOP, 'c', CW_NEVER, true);
    const cw_component d = add(CW_TOP, 'd', CW_NEVER, false);
    connect(a, d);
    connect(a, c);
    connect(a, inner);
    connect(c, d);
    cw_link(model, cw_input(model, inner, "in"), cw_input(model, b, "in"));
    expect("a*5 c<1 d<1 b<1 d<10 ");
    cw_set_order(model, CW_ORDER_PARALLEL);
    expect("a*5 b<1 c<1 d<1 d<10 ");
}
END_TEST

START_TEST(an_endless_exchange_is_an_error)
{
    const cw_component a = add(CW_TOP, 'a', DUE, true);
    connect(a, a);
    cw_set_order(model, _i ? CW_ORDER_PARALLEL : CW_ORDER_CLASSIC);
    cw_simulation *simulation = cw_simulation_create(NULL, model, &(cw_simulation_options){.round_limit = 9}, &error);
    ck_assert(!cw_simulation_run(simulation, CW_NEVER, NULL, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "--round-limit"));
    cw_simulation_destroy(simulation);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, create_model, destroy_model);
    tcase_add_test(tests, inputs_come_first_and_singly_and_then_one_model_at_a_time);
    tcase_add_test(tests, select_goes_before_the_order_of_components_at_each_level);
    tcase_add_test(tests, messages_travel_breadth_first);
    tcase_add_loop_test(tests, an_endless_exchange_is_an_error, 0, 2);
}
