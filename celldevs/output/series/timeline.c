#include "celldevs/output/series/timeline.h"

#include <sys/param.h>

#include "celldevs/output/paths.h"
#include "celldevs/output/schedule.h"
#include "celldevs/output/warning.h"

enum { MOST_IF_ASKED = 1000000 };

int64_t cw_series_interval(int64_t asked_interval, int64_t end_ns)
{
    return cw_fitting_interval(asked_interval, end_ns, asked_interval ? MOST_IF_ASKED : CW_DEFAULT_SAMPLES);
}

int64_t cw_series_time_after(int64_t ns, int64_t interval, int64_t end_ns)
{
    return ns >= end_ns ? CW_NEVER : MIN(end_ns, cw_next_multiple(ns + 1, interval));
}

cw_timeline cw_timeline_begin(int64_t asked_interval, int64_t stop_ns)
{
    return (cw_timeline){asked_interval, stop_ns == CW_NEVER ? 0 : stop_ns, asked_interval == CW_NEVER ? CW_NEVER : 0};
}

void cw_timeline_take_over(cw_timeline *self, const cw_timeline *stored)
{
    self->planned_end_ns = MAX(self->planned_end_ns, stored->planned_end_ns);
    self->next_sample = stored->next_sample;
}

int64_t cw_timeline_interval(const cw_timeline *self, int64_t end_ns)
{
    return cw_series_interval(self->asked_interval, MAX(end_ns, self->planned_end_ns));
}

void cw_timeline_advance(cw_timeline *self, int64_t ns, int64_t next_event_ns)
{
    if (next_event_ns == CW_NEVER || ns == CW_NEVER) {
        self->next_sample = CW_NEVER;
        return;
    }
    const int64_t earliest = MAX(ns + 1, next_event_ns);
    self->next_sample = cw_next_multiple(earliest, cw_timeline_interval(self, earliest));
}

void cw_timeline_check(const cw_timeline *self, int64_t end_ns, cw_warning_handler *on_warning, void *user)
{
    const int64_t interval = cw_timeline_interval(self, end_ns);
    char text[CW_TIME_TEXT];
    if (self->asked_interval && interval != self->asked_interval)
        cw_output_warn(on_warning, user, "--interval gave over a million samples, and was widened to %s",
                       cw_time_format(interval, text));
}

bool cw_timeline_restart(cw_timeline *self, int64_t ns, const char *path, const char *why,
                         cw_warning_handler *on_warning, void *user, cw_error *error)
{
    self->next_sample = self->asked_interval == CW_NEVER ? CW_NEVER : ns;
    if (cw_path_has_content(path))
        return cw_error_set(error, "cannot continue %s: %s; choose a new name to write only the rest of the run", path,
                            why);
    char time[CW_TIME_TEXT];
    if (path)
        cw_output_warn(on_warning, user, "%s starts at %s, since %s", path, cw_time_format(ns, time), why);
    return true;
}
