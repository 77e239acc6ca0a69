#include "kernel/transport/report.h"

#include <math.h>

void cw_gvt_combine(cw_gvt_report *total, const cw_gvt_report *report)
{
    total->next = cw_time_least(total->next, report->next);
    total->sent = cw_time_least(total->sent, report->sent);
    total->sent_last = cw_time_least(total->sent_last, report->sent_last);
    total->prompt = cw_time_least(total->prompt, report->prompt);
    total->failure = cw_time_least(total->failure, report->failure);
    total->limit = cw_time_greatest(total->limit, report->limit);
    total->last_in_flight += report->last_in_flight;
    total->old_in_flight += report->old_in_flight;
    total->events_committed += report->events_committed;
    total->events_rolled_back += report->events_rolled_back;
    total->busy_most = fmax(total->busy_most, report->busy_most);
    total->waited += report->waited;
    total->wasted += report->wasted;
    total->busy_sum += report->busy_sum;
    total->elapsed_most = fmax(total->elapsed_most, report->elapsed_most);
    total->migration_seconds = fmax(total->migration_seconds, report->migration_seconds);
    total->wait_credit = fmax(total->wait_credit, report->wait_credit);
    for (int i = 0; i < 2; i++) {
        total->share.least[i] = cw_time_least(total->share.least[i], report->share.least[i]);
        total->share.sums[i] += report->share.sums[i];
    }
    total->packets += report->packets;
    total->requests |= report->requests;
    total->abandoned |= report->abandoned;
    total->records_ripe |= report->records_ripe;
}
