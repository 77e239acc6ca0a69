/* The progress line. */
#ifndef CLI_ENGINE_PROGRESS_H
#define CLI_ENGINE_PROGRESS_H

#include <cellwarp/kernel.h>

typedef struct {
    bool enabled, visible;
    int64_t first_ns, stop_ns;
    double began, shown_at;
    uint64_t shown_events;
} progress_line;

void progress_show(progress_line *line, const cw_progress *progress, double now);
/* For a sweep, which began with `earlier` members finished. */
void progress_show_members(progress_line *line, uint64_t finished, uint64_t earlier, uint64_t members);
void progress_erase(progress_line *line);

/* The share of executed events that were not rolled back. */
double efficiency_of(uint64_t committed, uint64_t rolled_back);

#endif
