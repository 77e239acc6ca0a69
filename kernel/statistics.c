/* What a run has measured. */
#include "kernel/base/memory.h"
#include "kernel/lp/instruments.h"
#include "kernel/transport/emulated.h"

static cw_statistics statistics_of(cw_lp *lp)
{
    const cw_kernel *kernel = lp->kernel;
    cw_statistics statistics = lp->statistics;
    statistics.objects = cw_lp_object_count(lp);
    statistics.work_rolled_back = lp->work_undone;
    statistics.scheduler_requests = cw_pending_requests(&lp->pending);
    statistics.peak_rss_bytes = cw_peak_resident_bytes();
    const bool past_bootstrap = kernel->seconds_bootstrap > 0 || kernel->resumed;
    statistics.seconds_bootstrap = past_bootstrap ? kernel->seconds_bootstrap : kernel->seconds_run;
    statistics.seconds_run = kernel->seconds_run - statistics.seconds_bootstrap;
    if (statistics.gvt_rounds)
        statistics.history_mean_bytes = (uint64_t)(lp->instruments.held_byte_sum / (double)statistics.gvt_rounds);
    if (cw_kernel_emulates(kernel)) {
        const cw_instruments *instruments = &lp->instruments;
        const double per_unit =
            cw_event_cost(kernel) > 0 || !instruments->charged_work
                ? cw_event_cost(kernel)
                : cw_emulated_busy_seconds(kernel->transport, lp->id) / (double)instruments->charged_work;
        statistics.projected_seconds = cw_lp_clock(lp);
        statistics.projected_useful_seconds = per_unit * (double)statistics.work_committed;
    }
    return statistics;
}

void cw_kernel_statistics(cw_kernel *kernel, cw_statistics *per_lp)
{
    if (cw_world_size(kernel->world) > 1) {
        const cw_statistics mine = statistics_of(kernel->lps);
        cw_world_gather(kernel->world, &mine, sizeof mine, per_lp);
        return;
    }
    for (uint32_t i = 0; i < kernel->hosted; i++)
        per_lp[i] = statistics_of(&kernel->lps[i]);
}
