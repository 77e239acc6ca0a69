/* Quantised-state integrators of order 1 to 3. Each emits when its state x has moved a quantum away from q, the curve
 * that it last announced. */
#include <math.h>

#include "models/atomics/atomics.h"
#include "models/atomics/duration.h"
#include "models/atomics/polynomial.h"

typedef struct {
    uint32_t order;
    double relative_quantum, least_quantum, gain;
    cw_polynomial x, q;
    double quantum;
    int64_t wait;
} integrator;

static bool read_finite(cw_parameters *parameters, const char *key, bool required, double *value, cw_error *error)
{
    return cw_parameter_number(parameters, key, required, value, error) &&
           (isfinite(*value) || cw_parameter_refuse(parameters, key, error, "%s must be a finite number", key));
}

static double quantum_at(const integrator *self)
{
    return fmax(self->relative_quantum * fabs(self->x.c[0]), self->least_quantum);
}

static bool configure(integrator *self, uint32_t order, cw_parameters *parameters, cw_error *error)
{
    self->order = order;
    self->gain = 1;
    /* Accepted, but without effect: a speculative transition may write no file, and the log has the same data. */
    cw_parameter_word(parameters, "debug");
    if (!read_finite(parameters, "x0", true, &self->x.c[0], error) ||
        !read_finite(parameters, "dQRel", true, &self->relative_quantum, error) ||
        !read_finite(parameters, "dQMin", true, &self->least_quantum, error) ||
        !read_finite(parameters, "gain", false, &self->gain, error))
        return false;
    self->q = self->x;
    self->quantum = quantum_at(self);
    return self->quantum > 0 ||
           cw_parameter_refuse(parameters, "dQMin", error, "the first quantum is not above 0; raise dQMin");
}

static double seconds(int64_t ns)
{
    return (double)ns / CW_SECOND;
}

/* A step too short for the clock still takes one tick, so that time goes on. */
static int64_t wait_for(double step)
{
    const int64_t ns = cw_duration_of(step);
    return ns == 0 && step > 0 ? 1 : ns;
}

static cw_polynomial quantised(const integrator *self, cw_polynomial x)
{
    x.c[self->order] = 0;
    return x;
}

static int64_t time_advance(const void *state)
{
    return ((const integrator *)state)->wait;
}

static void output(cw_simulator *simulator, const void *state)
{
    const integrator *self = state;
    const cw_polynomial q = quantised(self, cw_polynomial_shifted(self->x, seconds(self->wait)));
    cw_emit_value(simulator, 0, (cw_value){.kind = CW_TUPLE, .length = self->order + 1, .numbers = q.c});
}

static void internal(cw_simulator *simulator, void *state)
{
    (void)simulator;
    integrator *self = state;
    self->x = cw_polynomial_shifted(self->x, seconds(self->wait));
    self->q = quantised(self, self->x);
    self->quantum = quantum_at(self);
    const double leading = self->x.c[self->order];
    self->wait = leading == 0 ? CW_NEVER : wait_for(pow(fabs(self->quantum / leading), 1.0 / self->order));
}

static double time_to_leave_band(const integrator *self)
{
    cw_polynomial gap;
    for (int k = 0; k <= CW_MAX_DEGREE; k++)
        gap.c[k] = self->q.c[k] - self->x.c[k];
    const double now = gap.c[0];
    if (fabs(now) > self->quantum || (self->order == 1 && fabs(now) == self->quantum && gap.c[1] != 0))
        return 0;
    gap.c[0] = now - self->quantum;
    const double below = cw_polynomial_least_positive_root(gap);
    gap.c[0] = now + self->quantum;
    return fmin(below, cw_polynomial_least_positive_root(gap));
}

/* A plain number is a constant derivative, and coefficients that a tuple lacks are 0. */
static bool take_derivative(integrator *self, cw_value derivative)
{
    if (derivative.kind == CW_BYTES)
        return false;
    for (uint32_t k = 1; k <= self->order; k++) {
        self->x.c[k] = k <= derivative.length ? self->gain * derivative.numbers[k - 1] / k : 0;
        if (!isfinite(self->x.c[k]))
            return false;
    }
    return true;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    integrator *self = state;
    self->x = cw_polynomial_shifted(self->x, seconds(elapsed));
    self->q = cw_polynomial_shifted(self->q, seconds(elapsed));
    if (!take_derivative(self, bag[count - 1].value))
        cw_simulator_fail(simulator, "the derivative that arrived is undefined or infinite");
    else if (self->wait != 0)
        self->wait = wait_for(time_to_leave_band(self));
}

#define QSS(n)                                                                                                         \
    static bool configure##n(void *state, cw_parameters *parameters, cw_error *error)                                  \
    {                                                                                                                  \
        return configure(state, n, parameters, error);                                                                 \
    }                                                                                                                  \
    static const cw_atomic_type type##n = {.name = "QSS" #n,                                                           \
                                           .inputs = CW_NAMES("in"),                                                   \
                                           .outputs = CW_NAMES("out"),                                                 \
                                           .state_size = sizeof(integrator),                                           \
                                           .time_advance = time_advance,                                               \
                                           .output = output,                                                           \
                                           .internal = internal,                                                       \
                                           .external = external};                                                      \
    const cw_atomic_binding cw_qss##n = {.type = &type##n, .longest_tuple = (n) + 1, .configure = configure##n}

QSS(1);
QSS(2);
QSS(3);
