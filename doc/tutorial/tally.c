#include <cellwarp/celldevs.h>

/* Adds up its inputs, and hands the sum on when it reaches a limit. */
typedef struct {
    double limit, sum;
} tally;

static int64_t time_advance(const void *state)
{
    const tally *self = state;
    return self->sum >= self->limit ? 0 : CW_NEVER;
}

static void output(cw_simulator *simulator, const void *state)
{
    cw_emit(simulator, 0, ((const tally *)state)->sum);
}

static void internal(cw_simulator *simulator, void *state)
{
    ((tally *)state)->sum = 0;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((tally *)state)->sum += bag[i].value.numbers[0];
}

static bool configure(void *state, cw_parameters *keys, cw_error *error)
{
    tally *self = state;
    return cw_parameter_number(keys, "limit", true, &self->limit, error) &&
           (self->limit > 0 || cw_parameter_refuse(keys, "limit", error, "the limit must be above 0"));
}

static const cw_atomic_type tally_type = {
    "Tally",          CW_NAMES("in"),       CW_NAMES("out"),     sizeof(tally), .time_advance = time_advance,
    .output = output, .internal = internal, .external = external};
static const cw_atomic_binding binding = {&tally_type, .configure = configure};

CW_PLUGIN;
CW_PLUGIN_ATOMICS(&binding);
