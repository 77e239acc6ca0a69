/* Works on the latest job for a random or fixed time, then emits it. */
#include "models/atomics/atomics.h"
#include "models/atomics/duration.h"
#include "models/atomics/job.h"

typedef struct {
    cw_distribution service;
    double job;
    int64_t wait;
} cpu;

static bool configure(void *state, cw_parameters *parameters, cw_error *error)
{
    cpu *self = state;
    self->wait = CW_NEVER;
    return cw_distribution_configure(&self->service, parameters, error);
}

static int64_t time_advance(const void *state)
{
    return ((const cpu *)state)->wait;
}

static void output(cw_simulator *simulator, const void *state)
{
    cw_emit(simulator, 0, ((const cpu *)state)->job);
}

static void internal(cw_simulator *simulator, void *state)
{
    (void)simulator;
    ((cpu *)state)->wait = CW_NEVER;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    (void)elapsed;
    cpu *self = state;
    if (cw_job_of(simulator, bag[count - 1].value, &self->job))
        self->wait = cw_distribution_sample(&self->service, simulator);
}

static const cw_atomic_type type = {.name = "CPU",
                                    .inputs = CW_NAMES("in"),
                                    .outputs = CW_NAMES("out"),
                                    .state_size = sizeof(cpu),
                                    .time_advance = time_advance,
                                    .output = output,
                                    .internal = internal,
                                    .external = external};

const cw_atomic_binding cw_cpu = {.type = &type, .configure = configure};
