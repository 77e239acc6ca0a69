#include "tests/celldevs/space/random_run.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "kernel/lp/lp.h"

#undef CW_PLUGIN
#define CW_PLUGIN _Static_assert(true, "two plug-ins share this program")
// NOLINTBEGIN(bugprone-suspicious-include)
#include "doc/plugins/thrifty.c"
#include "doc/plugins/two_cuts.c"
// NOLINTEND(bugprone-suspicious-include)

typedef struct {
    committed outcome;
    uint64_t attended, pause_every, byte_budget;
    bool hashes_log;
} observer;

static bool on_output(void *user, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    (void)error;
    uint64_t *hash = &((observer *)user)->outcome.log_hash;
    *hash = cw_hash_bytes(cw_hash_bytes(*hash + (uint64_t)ns, port, strlen(port)), value.numbers, sizeof(double));
    return true;
}

static bool on_message(void *user, const cw_logged_message *message, cw_error *error)
{
    if (message->kind != 'Y' || !((observer *)user)->hashes_log)
        return true;
    ((observer *)user)->outcome.log_hash += message->sender;
    return on_output(user, message->ns, message->port, message->value, error);
}

static uint32_t attend(void *user, const cw_progress *progress)
{
    (void)progress;
    observer *self = user;
    return self->pause_every && ++self->attended % self->pause_every == 0;
}

static void draw_synchronisation(cw_kernel_options *kernel, uint64_t seed, cw_random *random)
{
    static const char *const strategies[] = {"mtss", "copy", "periodic:4", "adaptive", "mtss:3", "delta", "reverse"};
    static const cw_sync modes[] = {CW_SYNC_OPTIMISTIC, CW_SYNC_OPTIMISTIC, CW_SYNC_HORIZON, CW_SYNC_CONSERVATIVE};
    kernel->sync = modes[seed % 4];
    kernel->cancellation = seed % 4 == 1 ? CW_CANCEL_LAZY : CW_CANCEL_AGGRESSIVE;
    kernel->saving = cw_saving_named(strategies[seed / 4 % 7], NULL);
    kernel->scheduler = (cw_scheduler_kind)(seed / 28 % 5);
    kernel->tree_base = 2 + draw_below(random, 7);
    kernel->save_safe_slices = draw_below(random, 2);
    kernel->window = draw_below(random, 2) ? (1 + draw_below(random, 30)) * CW_MILLISECOND : 0;
    kernel->gvt_period = draw_below(random, 2) ? 1 + draw_below(random, 60) : 0;
}

static void draw_policies(cw_kernel_options *kernel, bool has_lookahead, cw_random *random)
{
    if (has_lookahead && draw_below(random, kernel->sync == CW_SYNC_CONSERVATIVE ? 4 : 2) &&
        kernel->sync != CW_SYNC_OPTIMISTIC)
        kernel->sync = CW_SYNC_NULL_MESSAGE;
    const uint32_t gvt = kernel->sync == CW_SYNC_NULL_MESSAGE ? 0 : draw_below(random, 4),
                   throttle = kernel->window ? 0 : draw_below(random, 4);
    kernel->gvt = gvt == 1 ? CW_GVT_BARRIER : CW_GVT_MATTERN;
    kernel->gvt_plugin = gvt == 2 ? &two_cuts : NULL;
    kernel->throttle = throttle == 1 ? CW_THROTTLE_NONE : CW_THROTTLE_ADAPTIVE;
    kernel->throttle_plugin = throttle == 2 ? &thrifty : NULL;
    kernel->routing = kernel->sync == CW_SYNC_CONSERVATIVE ? (cw_routing)draw_below(random, 5) : CW_ROUTE_DIRECT;
    kernel->blame = draw_below(random, 2);
    kernel->critical_path = !draw_below(random, 3);
}

static void draw_options(cw_simulation_options *options, const random_model *made, bool emulated, uint64_t seed,
                         cw_random *random)
{
    draw_synchronisation(&options->kernel, seed, random);
    draw_policies(&options->kernel, made->has_lookahead, random);
    options->partition = (cw_partition)draw_below(random, 4);
    options->kernel.balance_period = draw_below(random, 2) ? 1 + draw_below(random, 12) : 0;
    options->kernel.balance = options->kernel.balance_period ? CW_BALANCE_ON : CW_BALANCE_DEFAULT;
    options->atomics_per_node = draw_below(random, 4);
    for (uint32_t d = 0, fixed = draw_below(random, 2); fixed && d < CW_MAX_DIMENSIONS; d++)
        options->block[d] = 1 + draw_below(random, 7);
    if (!emulated)
        return;
    cw_emulation *network = &options->kernel.emulation;
    *network = (cw_emulation){.seed = seed, .event_cost = draw_below(random, 5) ? 1e-7 : 3e-4};
    network->lps = 1 + draw_below(random, draw_below(random, 4) ? 8 : 64);
    network->latency = 1e-6 * draw_below(random, 40);
    network->jitter = 1e-6 * draw_below(random, 80);
    network->bandwidth = (const double[]){0, 1e7, 2e8}[draw_below(random, 3)];
}

static void count_policies(const cw_kernel_options *options, const cw_statistics *lp, activity *seen)
{
    seen->overtakes_by_cancellation[options->cancellation] += lp->overtakes;
    seen->slices_reversed += lp->slices_reversed;
    seen->null_messages += options->sync == CW_SYNC_NULL_MESSAGE ? lp->null_messages : 0;
    seen->scheduler_requests += lp->scheduler_requests;
    seen->lookups_by_routing[options->routing] += lp->routing_lookups;
    seen->rollbacks_by_gvt[options->gvt_plugin ? 2 : options->gvt] += lp->rollbacks;
    seen->rollbacks_by_throttle[options->throttle_plugin ? 2 : options->throttle] += lp->rollbacks;
    seen->delta_rollbacks += strcmp(options->saving.strategy->name, "delta") ? 0 : lp->rollbacks;
    seen->paths_under_rollback += options->critical_path && lp->rollbacks;
}

/* Each unit of work is blamed if it was undone, and on the way to the critical path if it committed. */
static bool check_instruments(cw_kernel *kernel, uint64_t committed_work, uint64_t undone, activity *seen,
                              cw_error *error)
{
    cw_buffer entries = {0};
    uint64_t blamed = 0;
    bool ok = cw_kernel_blame(kernel, &entries, error);
    for (size_t i = 0; i < CW_COUNT(entries, cw_blame); i++)
        blamed += ((const cw_blame *)entries.data)[i].work;
    cw_buffer_release(&entries);
    seen->blamed_work += blamed;
    if (ok && kernel->options.blame && !cw_world_rank(kernel->world) && blamed != undone)
        ok = cw_error_set(error, "%" PRIu64 " of %" PRIu64 " units of undone work were blamed", blamed, undone);
    if (kernel->options.critical_path && cw_kernel_critical_path(kernel).work != committed_work)
        ok = cw_error_set(error, "the critical path was found over other work than committed");
    return cw_world_agree(kernel->world, ok, error);
}

static bool count_activity(cw_simulation *simulation, cw_sync sync, activity *seen, cw_error *error)
{
    cw_kernel *kernel = cw_simulation_kernel(simulation);
    uint64_t committed_work = 0, undone = 0;
    cw_statistics *per_lp = calloc(cw_kernel_lp_count(kernel), sizeof *per_lp);
    cw_kernel_statistics(kernel, per_lp);
    const activity before = *seen;
    for (const cw_statistics *lp = per_lp; lp < per_lp + cw_kernel_lp_count(kernel); lp++) {
        count_policies(&kernel->options, lp, seen);
        committed_work += lp->work_committed;
        undone += lp->work_rolled_back;
        seen->rollbacks += lp->rollbacks;
        seen->secondary_rollbacks += lp->secondary_rollbacks;
        seen->antimessages += lp->antimessages;
        seen->coast_forward_events += lp->coast_forward_events;
        seen->migrations += lp->migrations;
        seen->late_blocks += lp->objects_created_late;
        seen->lazy_hits += lp->lazy_hits;
        seen->gvt_retries += lp->gvt_retries;
        seen->horizon_rollbacks += sync == CW_SYNC_HORIZON ? lp->rollbacks : 0;
        seen->horizon_antimessages += sync == CW_SYNC_HORIZON ? lp->antimessages : 0;
        seen->conservative_rollbacks += !cw_sync_traits_of(kernel->options.sync)->rolls_back ? lp->rollbacks : 0;
    }
    const bool rolled_back = seen->rollbacks > before.rollbacks, migrated = seen->migrations > before.migrations;
    const bool grew = seen->late_blocks > before.late_blocks;
    seen->runs_migrating_under_rollback += rolled_back && migrated;
    seen->runs_growing_under_rollback += rolled_back && grew;
    seen->runs_doing_both_under_rollback += rolled_back && migrated && grew;
    seen->runs_with_promises += sync == CW_SYNC_OPTIMISTIC && kernel->lps->mail.neighbors.size;
    seen->runs_with_prompt_events += kernel->population.is_prompt != NULL;
    free(per_lp);
    return check_instruments(kernel, committed_work, undone, seen, error);
}

/* In two legs, and through any pauses. */
static bool run(cw_world *world, const random_model *made, cw_simulation_options options, observer *watch,
                activity *seen, cw_error *error)
{
    options.kernel.user = watch;
    cw_simulation *simulation = cw_simulation_create(world, made->model, &options, error);
    cw_kernel *kernel = simulation ? cw_simulation_kernel(simulation) : NULL;
    bool ok = kernel && cw_kernel_prepare(kernel, error);
    for (uint32_t lp = 0; ok && watch->byte_budget && lp < kernel->hosted; lp++)
        kernel->lps[lp].byte_budget = watch->byte_budget;
    for (int64_t legs_left = options.kernel.sync == CW_SYNC_DEFAULT ? 1 : 2; ok && legs_left;) {
        cw_outcome outcome;
        ok = cw_simulation_run(simulation, made->stop_ns / legs_left, &outcome, error);
        seen->pauses += ok && outcome.ending == CW_PAUSED;
        legs_left -= ok && outcome.ending != CW_PAUSED;
    }
    if (ok) {
        watch->outcome.results = cw_simulation_results(simulation);
        ok = count_activity(simulation, options.kernel.sync, seen, error);
    }
    cw_simulation_destroy(simulation);
    return ok;
}

bool check_random_case(cw_world *world, uint64_t seed, activity *seen, cw_error *error)
{
    random_model made;
    random_model_make(&made, seed);
    cw_random random = cw_random_at(seed, 1, (cw_time){0}, 0);
    cw_simulation_options options = {
        .kernel = {.seed = seed, .attend = attend}, .digest = true, .on_message = on_message, .on_output = on_output};
    /* With this log, the sequential run has all its blocks from the start, and uses none of the kernel's timers. */
    options.log_kinds = "XY";
    observer sequential = {0}, parallel = {.pause_every = draw_below(&random, 3) ? 0 : 2 + draw_below(&random, 10)};
    sequential.hashes_log = parallel.hashes_log = draw_below(&random, 3) == 0;
    parallel.byte_budget = draw_below(&random, 4) ? 0 : 100U << draw_below(&random, 10);
    bool ok = cw_world_agree(world, run(NULL, &made, options, &sequential, seen, error), error);
    options.log_kinds = parallel.hashes_log ? "Y" : "";
    draw_options(&options, &made, !world, seed, &random);
    ok = ok && run(world, &made, options, &parallel, seen, error);
    cw_model_destroy(made.model);
    if (ok && memcmp(&sequential.outcome.results, &parallel.outcome.results, sizeof(cw_results)) != 0)
        ok = cw_error_set(error, "the digest or the counts differ from the sequential run's");
    if (ok && cw_world_rank(world) == 0 && sequential.outcome.log_hash != parallel.outcome.log_hash)
        ok = cw_error_set(error, "the log differs from the sequential run's");
    return cw_world_agree(world, ok, error) || cw_error_set(error, "seed %" PRIu64 ": %s", seed, error->message);
}
