#include "kernel/chores.h"

#include <inttypes.h>

#include "kernel/commit/critical_path.h"
#include "kernel/commit/journal.h"

#define SECONDS_BETWEEN_MEMORY_CHECKS 0.02

bool cw_records_are_ripe(const cw_kernel *kernel)
{
    return cw_journal_is_ripe(&kernel->journal, kernel->world) ||
           (kernel->options.critical_path && cw_journal_is_ripe(&kernel->slice_log, kernel->world));
}

bool cw_release_records(cw_kernel *kernel, cw_error *error)
{
    cw_time committed = CW_END_OF_TIME;
    for (uint32_t i = 0; i < kernel->hosted; i++)
        committed = cw_time_least(committed, kernel->lps[i].gvt.time);
    kernel->journal.broken = !cw_journal_release(&kernel->journal, kernel->world, &kernel->options, committed, error) ||
                             (kernel->options.critical_path && !cw_extend_critical_path(kernel, committed, error));
    return !kernel->journal.broken;
}

void cw_release_in_run(cw_kernel *kernel)
{
    cw_error error;
    if (!kernel->journal.broken && !cw_release_records(kernel, &error))
        cw_lp_abandon(kernel->lps, "%s", error.message);
}

void cw_check_memory(cw_kernel *kernel, const cw_progress *progress)
{
    const double now = cw_wall_clock();
    if (now - kernel->memory_checked_at < SECONDS_BETWEEN_MEMORY_CHECKS)
        return;
    kernel->memory_checked_at = now;
    char time[CW_TIME_TEXT];
    if (cw_resident_bytes() > kernel->options.memory_limit && progress->gvt.ns != CW_NEVER)
        cw_lp_abandon(kernel->lps,
                      "the model has outgrown the %" PRIu64 " MiB that rank %u may use, at %s; use more ranks on more "
                      "hosts, or raise --memory-limit",
                      kernel->options.memory_limit >> 20, kernel->first_lp, cw_time_format(progress->gvt.ns, time));
}

uint32_t cw_kernel_attend(cw_kernel *kernel, const cw_progress *progress)
{
    if (cw_world_size(kernel->world) == 1 && cw_records_are_ripe(kernel) && !kernel->abandoned)
        cw_release_in_run(kernel);
    if (kernel->seconds_bootstrap <= 0 && !kernel->resumed && cw_time_before(CW_AFTER_FIRST_COLLECT, progress->gvt))
        kernel->seconds_bootstrap = kernel->seconds_run + cw_wall_clock() - kernel->run_began;
    cw_check_memory(kernel, progress);
    /* Nothing may pause the run until the first transitions have committed. */
    return cw_time_before(CW_AFTER_FIRST_COLLECT, progress->gvt) && kernel->started && kernel->options.attend
               ? kernel->options.attend(kernel->options.user, progress)
               : 0;
}
