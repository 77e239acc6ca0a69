/* `cellwarp phold`: the standard Time Warp benchmark, on the bare kernel. */
#include <math.h>

#include "cli/engine/outputs.h"
#include "cli/engine/report.h"

typedef struct {
    uint64_t objects, population;
    double least_delay, mean_extra_delay, remote_share;
    uint64_t counters; /* of each object */
    cw_object_type type;
} phold;

/* As in other kernels' PHOLD, each object has a small generator whose position is saved and restored. The trail depends
 * on the time and the sender of every event, and on their order. */
typedef struct {
    uint64_t generator, trail;
    uint64_t counters[]; /* each slice adds to one */
} phold_state;

typedef struct __attribute__((packed)) {
    uint64_t trail;
    uint32_t draws;
} phold_memo;

#define GENERATOR_STEP UINT64_C(0xa0761d6478bd642f)

/* In (0, 1]. */
static double draw(phold_state *self)
{
    self->generator += GENERATOR_STEP;
    return (double)(int64_t)((cw_hash_pair(self->generator, self->generator) >> 11) + 1) * 0x1p-53;
}

static int64_t draw_delay(const phold *model, phold_state *self)
{
    return (int64_t)((model->least_delay - model->mean_extra_delay * log(draw(self))) * CW_SECOND);
}

static void start(cw_context *context, void *state)
{
    const phold *model = cw_user(context);
    cw_random random = cw_draws(context);
    ((phold_state *)state)->generator = cw_random_bits(&random);
    for (uint64_t i = 0; i < model->population; i++)
        cw_send(context, cw_self(context), draw_delay(model, state), NULL, 0);
}

/* Returns how many numbers it drew. */
static inline __attribute__((always_inline)) uint32_t pass_on(cw_context *context, phold_state *self,
                                                              const cw_event *bag, size_t count)
{
    const phold *model = cw_user(context);
    uint32_t draws = 0;
    for (size_t i = 0; i < count; i++) {
        self->trail = cw_hash_pair(self->trail + bag[i].sender, (uint64_t)cw_now(context).ns);
        const int64_t delay = draw_delay(model, self);
        const bool wanders = draw(self) <= model->remote_share;
        const cw_object_id to = wanders ? (cw_object_id)((1 - draw(self)) * (double)model->objects) : cw_self(context);
        cw_send(context, to, delay, NULL, 0);
        draws += 2U + wanders;
    }
    return draws;
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    pass_on(context, state, bag, count);
}

static uint64_t *counter_of(const cw_context *context, phold_state *self)
{
    return &self->counters[self->trail % ((const phold *)cw_user(context))->counters];
}

/* The generator and the counter can be stepped back, but a hash cannot. */
static void handle_reversibly(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    phold_state *self = state;
    phold_memo memo = {.trail = self->trail};
    memo.draws = pass_on(context, self, bag, count);
    if (((const phold *)cw_user(context))->counters)
        *counter_of(context, self) += count;
    cw_remember(context, &memo, sizeof memo);
}

static void reverse(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)bag;
    phold_state *self = state;
    phold_memo memo;
    cw_recall(context, &memo, sizeof memo);
    if (((const phold *)cw_user(context))->counters)
        *counter_of(context, self) -= count;
    self->generator -= memo.draws * GENERATOR_STEP;
    self->trail = memo.trail;
}

/* The plain benchmark pays nothing for what it does not use. */
static cw_object_type type_of(const phold *model, cw_saving saving)
{
    const bool is_plain = !model->counters && strcmp(saving.strategy->name, "reverse") != 0;
    return (cw_object_type){.name = "phold",
                            .state_size = sizeof(phold_state) + model->counters * sizeof(uint64_t),
                            .start = start,
                            .handle = is_plain ? handle : handle_reversibly,
                            .reverse = is_plain ? NULL : reverse};
}

static const option_group phold_options = {
    "PHOLD",
    (const option[]){
        {"objects", 0, "N", "how many (default 1024)"},
        {"end", 0, "T", "the stop time, in seconds (default 100)"},
        {"population", 0, "N", "events of each object at the start (default 16)"},
        {"remote", 0, "P", "the share of events that go to an object drawn at random (default 0.25)"},
        {"least-delay", 0, "T", "the constant part of a delay (default 0.1)"},
        {"lookahead", 0, NULL, "promise that constant to the kernel, which otherwise is not told of it"},
        {"mean-delay", 0, "T", "the mean of its exponential part (default 0.9)"},
        {"extra-state", 0, "SIZE", "bytes of counters in each object, of which an event changes one, such as 4K"},
        {0}}};

static bool read_model(const arguments *given, phold *model, int64_t *stop_ns, cw_error *error)
{
    double end = 100;
    *model =
        (phold){.objects = 1024, .population = 16, .least_delay = 0.1, .mean_extra_delay = 0.9, .remote_share = 0.25};
    uint64_t extra = 0;
    const bool ok = option_integer(given, "objects", 1, INT32_MAX, &model->objects, error) &&
                    option_number(given, "end", 0, 9e9, &end, error) &&
                    option_integer(given, "population", 1, 1000000, &model->population, error) &&
                    option_number(given, "remote", 0, 1, &model->remote_share, error) &&
                    option_number(given, "least-delay", 0, 1e6, &model->least_delay, error) &&
                    option_number(given, "mean-delay", 1e-6, 1e6, &model->mean_extra_delay, error) &&
                    option_bytes(given, "extra-state", &extra, error) &&
                    (extra <= 1U << 30 || cw_error_set(error, "--extra-state must be at most 1G"));
    model->counters = (extra + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    *stop_ns = llround(end * CW_SECOND);
    return ok;
}

static bool add_objects(session *self, phold *model, cw_error *error)
{
    enum { OBJECT_BYTES = 256, EVENT_BYTES = 80 };
    const double bytes = (double)model->objects *
                         (double)(OBJECT_BYTES + model->counters * sizeof(uint64_t) + model->population * EVENT_BYTES);
    if (!cw_kernel_can_hold(self->kernel, bytes / cw_world_size(self->world), error))
        return false;
    bool ok = true;
    for (uint64_t id = 0; ok && id < model->objects; id++)
        ok =
            cw_kernel_add(self->kernel, &model->type, (uint32_t)(id * self->chosen.lps / model->objects), model, error);
    return cw_world_agree(self->world, ok, error);
}

static cw_results results_of(const session *self, const phold *model)
{
    cw_results results = {0};
    for (cw_object_id id = 0; id < model->objects; id++) {
        const phold_state *state = cw_kernel_state(self->kernel, id);
        results.digest += state ? cw_hash_pair(id, state->trail) : 0;
        if (state && model->counters)
            results.digest += cw_hash_bytes(id, state->counters, model->counters * sizeof *state->counters);
    }
    cw_world_sum(self->world, &results.digest, 1);
    return results;
}

static exit_status simulate(session *self, const arguments *given, cw_error *error)
{
    phold model;
    if (!read_model(given, &model, &self->stop_ns, error))
        return STATUS_WRONG_CALL;
    const cw_kernel_options *options = &self->chosen.simulation.kernel;
    if (cw_sync_traits_of(options->sync)->needs_lookahead &&
        !(option_text(given, "lookahead") && model.least_delay * CW_SECOND >= 1)) {
        cw_error_set(error, "null messages need a lookahead, or no LP could promise another anything beyond its own "
                            "time; add --lookahead, with a --least-delay above 0");
        return STATUS_WRONG_CALL;
    }
    if (!outputs_check(given, self->world, error))
        return STATUS_FAILED;
    self->identity = cw_hash_bytes(model.counters, &model, offsetof(phold, counters));
    model.type = type_of(&model, options->saving);
    self->kernel = cw_kernel_create(self->world, options, error);
    if (self->kernel && option_text(given, "lookahead"))
        cw_kernel_promise_lookahead(self->kernel, (int64_t)(model.least_delay * CW_SECOND));
    if (!self->kernel || !add_objects(self, &model, error) || !session_start_kernel(self, error) ||
        !session_run(self, error))
        return STATUS_FAILED;
    const cw_results results = results_of(self, &model);
    return report_run(self, &results, error);
}

static exit_status run_phold(const arguments *given, cw_world *world, cw_error *error)
{
    session self;
    exit_status status = session_begin(&self, given, world, error);
    if (status == STATUS_SUCCESS)
        status = simulate(&self, given, error);
    session_end(&self);
    return status;
}

const command phold_command = {"phold",
                               "--objects N --end T [options]",
                               "Run the PHOLD benchmark on the bare Time Warp kernel.",
                               (const option_group *const[]){&phold_options, ENGINE_OPTION_GROUPS, NULL},
                               0,
                               true,
                               run_phold};
