#include "celldevs/output/schedule.h"

enum { MOST_IF_ASKED = 10000 };

int64_t cw_next_multiple(int64_t ns, int64_t interval)
{
    int64_t multiple;
    return __builtin_add_overflow(ns, (interval - ns % interval) % interval, &multiple) ? CW_NEVER : multiple;
}

int64_t cw_schedule_limit(const cw_schedule *self)
{
    return self->asked_interval ? MOST_IF_ASKED : CW_DEFAULT_SAMPLES;
}

int64_t cw_fitting_interval(int64_t asked_interval, int64_t span, int64_t most_parts)
{
    /* From 1 ms to 5, 10, 50, 100 and 500 ms; 1, 5, 10 and 30 s; 1, 2, 10 and 30 min; 1, 2, 6, 12 and 24 h. */
    static const int factors[] = {5, 2, 5, 2, 5, 2, 5, 2, 3, 2, 2, 5, 3, 2, 2, 3, 2, 2};
    const int64_t least = (span - 1) / most_parts + 1;
    int64_t interval = asked_interval ? asked_interval : CW_MILLISECOND;
    for (size_t rung = 0; interval < least; rung++)
        interval *= !asked_interval && rung < sizeof factors / sizeof *factors ? factors[rung] : 2;
    return interval;
}

int64_t cw_schedule_interval(const cw_schedule *self, int64_t ns)
{
    return cw_fitting_interval(self->asked_interval, ns - self->start_ns, cw_schedule_limit(self));
}

int64_t cw_schedule_next(const cw_schedule *self, int64_t ns, int64_t next_event_ns)
{
    if (next_event_ns == CW_NEVER || ns == CW_NEVER)
        return CW_NEVER;
    /* Whoever names an interval wants a frame for each, even where nothing happens. */
    const int64_t earliest = self->asked_interval || next_event_ns <= ns ? ns + 1 : next_event_ns;
    return cw_next_multiple(earliest, cw_schedule_interval(self, earliest));
}
