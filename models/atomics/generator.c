/* Emits a sequence of whole numbers, with a random or fixed time between them. */
#include <math.h>

#include "models/atomics/atomics.h"
#include "models/atomics/duration.h"

typedef struct {
    cw_distribution period;
    double next, increment;
    int64_t wait;
} generator;

static bool read_whole(cw_parameters *parameters, const char *key, double *value, cw_error *error)
{
    if (!cw_parameter_number(parameters, key, false, value, error))
        return false;
    *value = trunc(*value) + 0; /* the sum turns -0 into 0 */
    return isfinite(*value) || cw_parameter_refuse(parameters, key, error, "%s must be a whole number", key);
}

static bool configure(void *state, cw_parameters *parameters, cw_error *error)
{
    generator *self = state;
    self->increment = 1;
    return cw_distribution_configure(&self->period, parameters, error) &&
           read_whole(parameters, "initial", &self->next, error) &&
           read_whole(parameters, "increment", &self->increment, error);
}

static int64_t time_advance(const void *state)
{
    return ((const generator *)state)->wait;
}

static void output(cw_simulator *simulator, const void *state)
{
    cw_emit(simulator, 0, ((const generator *)state)->next);
}

/* Large whole numbers are rounded, and such a sum cannot be taken back. */
static bool is_exact(const generator *self)
{
    return fabs(self->next) < 0x1p51 && fabs(self->increment) < 0x1p51;
}

static void internal(cw_simulator *simulator, void *state)
{
    generator *self = state;
    const double before = self->next;
    self->next += self->increment;
    if (!is_exact(self))
        cw_simulator_remember(simulator, &before, sizeof before);
    cw_simulator_remember(simulator, &self->wait, sizeof self->wait);
    self->wait = cw_distribution_sample(&self->period, simulator);
}

static void stop(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    (void)elapsed;
    (void)bag;
    (void)count;
    generator *self = state;
    cw_simulator_remember(simulator, &self->wait, sizeof self->wait);
    self->wait = CW_NEVER;
}

static void reverse(cw_simulator *simulator, void *state, bool imminent, const cw_message *bag, size_t count)
{
    (void)bag;
    generator *self = state;
    if (count)
        cw_simulator_recall(simulator, &self->wait, sizeof self->wait);
    if (!imminent)
        return;
    cw_simulator_recall(simulator, &self->wait, sizeof self->wait);
    if (is_exact(self))
        self->next -= self->increment;
    else
        cw_simulator_recall(simulator, &self->next, sizeof self->next);
}

static const cw_atomic_type type = {.name = "Generator",
                                    .inputs = CW_NAMES("stop"),
                                    .outputs = CW_NAMES("out"),
                                    .state_size = sizeof(generator),
                                    .time_advance = time_advance,
                                    .output = output,
                                    .internal = internal,
                                    .external = stop,
                                    .reverse = reverse};

const cw_atomic_binding cw_generator = {.type = &type, .configure = configure};
