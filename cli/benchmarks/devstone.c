/* `cellwarp devstone`: the DEVStone benchmark, built through the public DEVS interface. */
#include "cli/engine/outputs.h"
#include "cli/engine/report.h"

typedef enum { LI, HI, HO, HOMOD } topology;

typedef struct {
    cw_model *model;
    topology kind;
    uint32_t width;
    uint64_t atomics;
} builder;

static int64_t time_advance(const void *state)
{
    return *(const bool *)state ? 0 : CW_NEVER;
}

static void output(cw_simulator *simulator, const void *state)
{
    (void)state;
    cw_emit(simulator, 0, 0);
}

static void internal(cw_simulator *simulator, void *state)
{
    (void)simulator;
    *(bool *)state = false;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    (void)simulator;
    (void)elapsed;
    (void)bag;
    (void)count;
    *(bool *)state = true;
}

/* Answers any input with one output, at once. */
static const cw_atomic_type relay = {.name = "relay",
                                     .inputs = CW_NAMES("in"),
                                     .outputs = CW_NAMES("out"),
                                     .state_size = sizeof(bool),
                                     .time_advance = time_advance,
                                     .output = output,
                                     .internal = internal,
                                     .external = external};

static cw_component add_relay(builder *build, cw_component level)
{
    char name[32];
    snprintf(name, sizeof name, "a%llu", (unsigned long long)++build->atomics);
    return cw_add_atomic(build->model, level, name, &relay, NULL);
}

static void feed(cw_model *model, cw_component level, const char *port, cw_component child, const char *child_port)
{
    cw_link(model, cw_input(model, level, port), cw_input(model, child, child_port));
}

static void chain(cw_model *model, cw_component from, cw_component to, const char *port)
{
    cw_link(model, cw_output(model, from, "out"), cw_input(model, to, port));
}

static void drain(cw_model *model, cw_component child, cw_component level, const char *port)
{
    cw_link(model, cw_output(model, child, "out"), cw_output(model, level, port));
}

static void add_row(builder *build, cw_component level)
{
    for (uint32_t i = 1; i < build->width; i++) {
        const cw_component atomic = add_relay(build, level);
        feed(build->model, level, build->kind == HO ? "in2" : "in", atomic, "in");
        if (build->kind != LI && i > 1)
            chain(build->model, atomic - 1, atomic, "in");
        if (build->kind == HO)
            drain(build->model, atomic, level, "out2");
    }
}

/* The first row feeds the inner level. The second feeds all of the first, and each later one, shorter by one, feeds the
 * row before it. Components are numbered as they are added, so a row is a range. */
static void add_triangle(builder *build, cw_component level, cw_component inner)
{
    cw_model *model = build->model;
    const uint32_t longest = build->width - 1;
    cw_component above = 0;
    for (uint32_t row = 0; row < build->width; row++) {
        cw_component first = 0;
        for (uint32_t i = 0; i < (row < 2 ? longest : longest + 1 - row); i++) {
            const cw_component atomic = add_relay(build, level);
            first = i ? first : atomic;
            if (row == 0 || i == 0)
                feed(model, level, "in2", atomic, "in");
            if (row == 0)
                chain(model, atomic, inner, "in2");
            for (uint32_t k = 0; row == 1 && k < longest; k++)
                chain(model, atomic, above + k, "in");
            if (row > 1)
                chain(model, atomic, above + i + 1, "in");
        }
        above = first;
    }
}

static void add_levels(builder *build, uint64_t depth)
{
    cw_model *model = build->model;
    cw_component level = CW_TOP;
    for (uint64_t d = depth; d > 1; d--) {
        char name[32];
        snprintf(name, sizeof name, "level%llu", (unsigned long long)(d - 1));
        const cw_component inner = cw_add_coupled(model, level, name);
        feed(model, level, "in", inner, "in");
        if (build->kind == HO)
            feed(model, level, "in", inner, "in2");
        drain(model, inner, level, "out");
        if (build->kind == HOMOD)
            add_triangle(build, level, inner);
        else
            add_row(build, level);
        level = inner;
    }
    const cw_component innermost = add_relay(build, level);
    feed(model, level, "in", innermost, "in");
    drain(model, innermost, level, "out");
    const cw_value event = {.kind = CW_NUMBER, .length = 1, .numbers = &(const double){0}};
    cw_add_input_event(model, 0, cw_input(model, CW_TOP, "in"), event);
    cw_add_input_event(model, 0, cw_input(model, CW_TOP, "in2"), event);
}

static const option_group devstone_options = {
    "DEVStone", (const option[]){{"type", 0, "TYPE", "LI, HI (default), HO or HOmod"},
                                 {"width", 0, "W", "components of each level (default 10)"},
                                 {"depth", 0, "D", "levels (default 10)"},
                                 {0}}};

static exit_status simulate(session *self, const arguments *given, cw_model *model, cw_error *error)
{
    enum { MOST_ATOMICS = 20000000 };
    int kind = HI;
    uint64_t width = 10, depth = 10;
    if (!option_choice(given, "type", CW_NAMES("LI", "HI", "HO", "HOmod"), &kind, error) ||
        !option_integer(given, "width", 1, 1000000, &width, error) ||
        !option_integer(given, "depth", 1, 10000, &depth, error))
        return STATUS_WRONG_CALL;
    if (width * depth * (kind == HOMOD ? width : 1) > MOST_ATOMICS) {
        cw_error_set(error, "that model would have over %d atomic models or links; lower --width or --depth",
                     MOST_ATOMICS);
        return STATUS_WRONG_CALL;
    }
    add_levels(&(builder){model, (topology)kind, (uint32_t)width, 0}, depth);
    if (!outputs_check(given, self->world, error) || !session_start_simulation(self, model, error) ||
        !session_run(self, error))
        return STATUS_FAILED;
    const cw_results results = cw_simulation_results(self->simulation);
    return report_run(self, &results, error);
}

static exit_status run_devstone(const arguments *given, cw_world *world, cw_error *error)
{
    session self;
    exit_status status = session_begin(&self, given, world, error);
    cw_model *model = status == STATUS_SUCCESS ? cw_model_create(error) : NULL;
    if (status == STATUS_SUCCESS)
        status = cw_world_agree(world, model, error) ? simulate(&self, given, model, error) : STATUS_FAILED;
    session_end(&self);
    cw_model_destroy(model);
    return status;
}

const command devstone_command = {
    "devstone",
    "--type LI|HI|HO|HOmod --width W --depth D [options]",
    "Run the DEVStone benchmark on the DEVS layer.",
    (const option_group *const[]){&devstone_options, &partition_options, ENGINE_OPTION_GROUPS, NULL},
    0,
    true,
    run_devstone};
