/* Watches jobs arrive and get solved, and reports the throughput and the mean number of open jobs. */
#include <string.h>

#include "models/atomics/atomics.h"
#include "models/atomics/job.h"

enum { PORT_ARRIVED, PORT_SOLVED };
enum { PORT_THROUGHPUT, PORT_CPU_USAGE };

/* The extent holds the open jobs, as doubles in rising order. */
typedef struct {
    int64_t period, time_unit, wait;
    uint64_t solved;
    double load; /* in job-milliseconds */
} transducer;

static bool read_span(cw_parameters *parameters, const char *key, int64_t *span, cw_error *error)
{
    *span = 60 * CW_SECOND;
    return cw_parameter_time(parameters, key, false, span, error) &&
           (*span > 0 || cw_parameter_refuse(parameters, key, error, "%s must be a time above 0", key));
}

static bool configure(void *state, cw_parameters *parameters, cw_error *error)
{
    transducer *self = state;
    if (!read_span(parameters, "frecuence", &self->period, error))
        return false;
    self->wait = self->period;
    return read_span(parameters, "timeUnit", &self->time_unit, error);
}

static size_t job_count(const cw_buffer *open)
{
    return open->size / sizeof(double);
}

static double milliseconds(int64_t ns)
{
    return (double)ns / CW_MILLISECOND;
}

static double load_after(cw_simulator *simulator, const transducer *self, int64_t elapsed)
{
    return self->load + trunc(milliseconds(elapsed) * (double)job_count(cw_simulator_extent(simulator)));
}

static int64_t time_advance(const void *state)
{
    return ((const transducer *)state)->wait;
}

static void output(cw_simulator *simulator, const void *state)
{
    const transducer *self = state;
    const double now = milliseconds(cw_simulator_now(simulator));
    cw_emit(simulator, PORT_THROUGHPUT, (float)self->solved / (float)(now / milliseconds(self->time_unit)));
    cw_emit(simulator, PORT_CPU_USAGE, load_after(simulator, self, self->wait) / now);
}

static void internal(cw_simulator *simulator, void *state)
{
    transducer *self = state;
    self->load = load_after(simulator, self, self->wait);
    self->wait = self->period;
}

/* Whether the job is open; `place` is where it stands or would stand. */
static bool find_job(const cw_buffer *open, double job, size_t *place)
{
    const double *jobs = open->data;
    size_t low = 0, high = job_count(open);
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (jobs[middle] < job)
            low = middle + 1;
        else
            high = middle;
    }
    *place = low;
    return low < job_count(open) && jobs[low] == job;
}

static void open_job(cw_simulator *simulator, double job)
{
    cw_buffer *open = cw_simulator_extent(simulator);
    size_t place;
    if (find_job(open, job, &place)) {
        cw_simulator_fail(simulator, "job %.0f arrived again before it was solved; give each job its own number", job);
    } else if (!cw_buffer_resize(open, open->size + sizeof job)) {
        cw_simulator_fail(simulator, "out of memory");
    } else {
        double *jobs = open->data;
        memmove(jobs + place + 1, jobs + place, (job_count(open) - 1 - place) * sizeof job);
        jobs[place] = job;
    }
}

static void close_job(cw_simulator *simulator, transducer *self, double job)
{
    cw_buffer *open = cw_simulator_extent(simulator);
    size_t place;
    if (!find_job(open, job, &place)) {
        cw_simulator_fail(simulator, "job %.0f was solved but is not open; link its source to 'arrived' too", job);
        return;
    }
    double *jobs = open->data;
    open->size -= sizeof job;
    memmove(jobs + place, jobs + place + 1, (job_count(open) - place) * sizeof job);
    self->solved++;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    transducer *self = state;
    if (self->wait != CW_NEVER)
        self->wait -= elapsed;
    double job;
    for (size_t i = 0; i < count && cw_job_of(simulator, bag[i].value, &job); i++) {
        self->load = load_after(simulator, self, elapsed); /* for each message anew, as in CD++ */
        if (bag[i].port == PORT_ARRIVED)
            open_job(simulator, job);
        else
            close_job(simulator, self, job);
    }
}

static const cw_atomic_type type = {.name = "Transducer",
                                    .inputs = CW_NAMES([PORT_ARRIVED] = "arrived", [PORT_SOLVED] = "solved"),
                                    .outputs =
                                        CW_NAMES([PORT_THROUGHPUT] = "throughput", [PORT_CPU_USAGE] = "cpuusage"),
                                    .state_size = sizeof(transducer),
                                    .time_advance = time_advance,
                                    .output = output,
                                    .internal = internal,
                                    .external = external};

const cw_atomic_binding cw_transducer = {.type = &type, .configure = configure};
