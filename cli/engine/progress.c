#include "cli/engine/progress.h"

#include <inttypes.h>
#include <stdio.h>

#define SECONDS_BETWEEN_UPDATES 0.25
#define ERASE "\r\033[K"

double efficiency_of(uint64_t committed, uint64_t rolled_back)
{
    return rolled_back ? (double)committed / (double)(committed + rolled_back) : 1;
}

void progress_show(progress_line *line, const cw_progress *progress, double now)
{
    if (!line->enabled || now - line->shown_at < SECONDS_BETWEEN_UPDATES || progress->gvt.ns > line->stop_ns ||
        progress->gvt.ns == CW_NEVER)
        return;
    char gvt[CW_TIME_TEXT], left[48] = "";
    if (line->stop_ns != CW_NEVER && progress->gvt.ns > line->first_ns)
        snprintf(left, sizeof left, "  %.0f s left",
                 (now - line->began) * (double)(line->stop_ns - progress->gvt.ns) /
                     (double)(progress->gvt.ns - line->first_ns));
    fprintf(stderr, ERASE "GVT %s  %.0f events/s  efficiency %.0f%%%s", cw_time_format(progress->gvt.ns, gvt),
            (double)(progress->events_committed - line->shown_events) / (now - line->shown_at),
            100 * efficiency_of(progress->events_committed, progress->events_rolled_back), left);
    line->visible = true;
    line->shown_at = now;
    line->shown_events = progress->events_committed;
}

void progress_show_members(progress_line *line, uint64_t finished, uint64_t earlier, uint64_t members)
{
    const double now = cw_wall_clock();
    if (!line->enabled || now - line->shown_at < SECONDS_BETWEEN_UPDATES || finished <= earlier)
        return;
    fprintf(stderr, ERASE "%" PRIu64 " of %" PRIu64 " members  %.0f s left", finished, members,
            (now - line->began) * (double)(members - finished) / (double)(finished - earlier));
    line->visible = true;
    line->shown_at = now;
}

void progress_erase(progress_line *line)
{
    if (line->visible)
        fputs(ERASE, stderr);
    line->visible = false;
}
