#include "cli/engine/report.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

#include "cli/engine/rollback_report.h"
#include "cli/engine/trace.h"

static const char *ending_of(const session *self)
{
    if (self->signal == SIGALRM)
        return "stopped by the wall limit";
    if (self->signal)
        return self->signal == SIGINT ? "stopped by SIGINT" : "stopped by SIGTERM";
    return self->outcome.ending == CW_EXHAUSTED ? "nothing left to do" : "reached the stop time";
}

static void print_work(const run_facts *facts)
{
    const cw_results *results = facts->results;
    if (results->transitions_internal + results->transitions_external)
        fprintf(stderr, "  %" PRIu64 " internal and %" PRIu64 " external transitions, %" PRIu64 " cell changes\n",
                results->transitions_internal, results->transitions_external, results->cell_changes);
    else
        fprintf(stderr, "  %" PRIu64 " events\n", facts->total.events_committed);
}

static void print_profile(const cw_statistics *total)
{
    double sum = 0;
    for (int activity = 0; activity < CW_ACTIVITIES; activity++)
        sum += total->seconds_in[activity];
    for (int activity = 0; activity < CW_ACTIVITIES; activity++)
        fprintf(stderr, "%s %s %.0f%%", activity ? "," : "  time:", activity_names[activity],
                sum > 0 ? 100 * total->seconds_in[activity] / sum : 0);
    fputc('\n', stderr);
}

static const char *remark_on_nodes(const cw_simulation *simulation)
{
    if (!simulation)
        return "";
    const cw_simulation_options *cut = cw_simulation_options_of(simulation);
    return cut->block[0] == 1 && cut->atomics_per_node == 1 ? ", cut as by --block 1"
                                                            : "; --block 1 makes each simulator a node";
}

static void print_summary(session *self, const run_facts *facts)
{
    const cw_kernel_options *kernel = &self->chosen.simulation.kernel;
    const cw_statistics *total = &facts->total;
    char time[CW_TIME_TEXT];
    session_say(self, "%s at %s, after %.2f s on %u %s%s (%s)", facts->ending, cw_time_format(facts->end_ns, time),
                cw_wall_clock() - self->began, self->chosen.lps, kernel->emulation.lps ? "emulated LP" : "rank",
                self->chosen.lps > 1 ? "s" : "", cw_sync_traits_of(kernel->sync)->name);
    print_work(facts);
    if (cw_sync_traits_of(kernel->sync)->rolls_back)
        fprintf(stderr,
                "  efficiency %.1f%%: %" PRIu64 " rollbacks, %" PRIu64 " antimessages, %" PRIu64 " states saved\n",
                100 * efficiency_of(total->events_committed, total->events_rolled_back), total->rollbacks,
                total->antimessages, total->states_saved);
    if (total->flood_waits)
        fprintf(stderr, "  %" PRIu64 " time%s an LP waited for GVT, to let a flood of antimessages drain\n",
                total->flood_waits, total->flood_waits == 1 ? "" : "s");
    if (cw_sync_traits_of(kernel->sync)->needs_lookahead)
        fprintf(stderr, "  %" PRIu64 " null messages, for %" PRIu64 " events between LPs\n", total->null_messages,
                total->remote_events);
    if (!strcmp(kernel->saving.strategy->name, "reverse"))
        fprintf(stderr, "  %" PRIu64 " slices were undone by reverse functions; whatever has none was saved\n",
                total->slices_reversed);
    if (kernel->scheduler == CW_SCHEDULER_STANDARD)
        fprintf(stderr, "  the standard coordinator made %" PRIu64 " requests to %" PRIu64 " nodes%s\n",
                total->scheduler_requests, total->objects, remark_on_nodes(self->simulation));
    if (kernel->check_rollback)
        fprintf(stderr, "  rollback check: undid and repeated %" PRIu64 " slices; none differed\n", total->safe_slices);
    if (total->migrations)
        fprintf(stderr, "  %" PRIu64 " migration%s evened out the load; --balance off keeps nodes where they start\n",
                total->migrations, total->migrations == 1 ? "" : "s");
    if (kernel->profile)
        print_profile(total);
    if (kernel->emulation.lps)
        fprintf(stderr, "  projection, not a measurement: %.4g s on %u processor%s, at %.0f%% parallel efficiency\n",
                total->projected_seconds, self->chosen.lps, self->chosen.lps > 1 ? "s" : "",
                100 * projected_efficiency(facts));
    char bound[BOUND_TEXT];
    if (kernel->critical_path)
        fprintf(stderr, "  the %s\n", describe_bound(facts, bound));
    if (self->signal && self->chosen.checkpoint)
        fprintf(stderr, "  go on with --resume %s\n", self->chosen.checkpoint);
}

static void warn_of_oddities(session *self, const cw_results *results)
{
    static const char *const what[CW_ODDITY_KINDS] = {
        [CW_UNDECIDED_RULES] = "a cell kept its value because no rule was true and one was undefined or random",
        [CW_SKIPPED_INPUT] = "a cell skipped an input that came together with another"};
    for (int kind = 0; kind < CW_ODDITY_KINDS; kind++) {
        const cw_occurrences *seen = &results->oddities[kind];
        if (!seen->count)
            continue;
        char name[CW_NAME_TEXT], time[CW_TIME_TEXT];
        cw_simulation_name(self->simulation, seen->first_id, name);
        session_say(self, "warning: %" PRIu64 " time%s %s; first %s at %s", seen->count, seen->count == 1 ? "" : "s",
                    what[kind], name, cw_time_format(seen->first_ns, time));
    }
}

static bool report_on_rank_zero(session *self, const run_facts *facts, cw_error *error)
{
    const settings *chosen = &self->chosen;
    warn_of_oddities(self, facts->results);
    if (!chosen->quiet || self->signal)
        print_summary(self, facts);
    if (chosen->prints_digest)
        printf("digest %016" PRIx64 "\n", facts->results->digest);
    return !chosen->stats || statistics_write(chosen->stats, facts, error);
}

static void keep_greatest(void *into, const void *from)
{
    *(double *)into = *(const double *)from > *(double *)into ? *(const double *)from : *(double *)into;
}

exit_status report_run(session *self, const cw_results *results, cw_error *error)
{
    cw_world *world = self->world;
    cw_statistics *per_lp = calloc(self->chosen.lps, sizeof *per_lp);
    bool ok = cw_world_agree(world, per_lp || cw_error_set(error, "out of memory"), error);
    if (ok) {
        cw_kernel_statistics(self->kernel, per_lp);
        run_facts facts = {.chosen = &self->chosen,
                           .results = results,
                           .per_lp = per_lp,
                           .total = statistics_total(per_lp, self->chosen.lps),
                           .ending = ending_of(self),
                           .end_ns = session_end_time(self, results),
                           .seconds_bootstrap = self->run_began - self->began};
        if (self->chosen.simulation.kernel.critical_path)
            facts.path = cw_kernel_critical_path(self->kernel);
        cw_world_fold(world, &facts.seconds_bootstrap, &(double){0}, sizeof(double), keep_greatest);
        facts.seconds_bootstrap += facts.total.seconds_bootstrap;
        ok = cw_world_agree(world, cw_world_rank(world) || report_on_rank_zero(self, &facts, error), error) &&
             (!self->chosen.trace || trace_write(world, self->kernel, &self->chosen, error)) &&
             (!self->chosen.rollback_report || rollback_report_write(self, &facts, error));
    }
    free(per_lp);
    if (ok)
        error->message[0] = '\0';
    return !ok ? STATUS_FAILED : self->signal ? STATUS_SIGNALLED : STATUS_SUCCESS;
}
