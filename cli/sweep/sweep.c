/* `cellwarp sweep`: many runs of one model, with other seeds and values. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/command.h"
#include "cli/engine/launcher.h"
#include "cli/engine/progress.h"
#include "cli/engine/signals.h"
#include "cli/sweep/member.h"
#include "cli/sweep/outputs.h"

enum { MOST_FAILURES_SAID = 10 };

typedef struct {
    cw_world *world;
    const arguments *given;
    sweep_request request;
    plugins offers;
    settings chosen;
    model_source source;
    combination_loader loader;
    dispatcher dispatch;
    member_runner runner;
    /* The rest is on rank 0. */
    uint64_t identity;
    sweep_journal journal;
    cell_sums sums;
    uint64_t next_member, taken_up, failures_said;
    progress_line progress;
    bool is_broken; /* a result could not be kept */
    cw_error trouble;
} sweep;

static bool leads(const sweep *self)
{
    return cw_world_rank(self->world) == 0;
}

static void say_failure(sweep *self, const member_result *result)
{
    const sweep_plan *plan = &self->request.plan;
    char label[VALUE_TEXT];
    cw_error text;
    if (self->failures_said++ >= MOST_FAILURES_SAID)
        return;
    progress_erase(&self->progress);
    plan_label(plan, plan_combination(plan, result->head.member), label);
    fprintf(stderr, "cellwarp: the member with seed %" PRIu64 "%s%s failed: %s\n", plan_seed(plan, result->head.member),
            *label ? " and " : "", label, result_text(result, &text));
}

static bool keep_result(sweep *self, const cw_buffer *bytes, cw_error *error)
{
    member_result result;
    if (!bytes || !result_unpack(bytes, &result))
        return cw_error_set(error, "out of memory");
    if (result.head.failed)
        say_failure(self, &result);
    if (!cell_sums_keep(&self->sums, &result, error) || !journal_add(&self->journal, bytes, &result, error))
        return false;
    progress_show_members(&self->progress, self->journal.finished, self->taken_up, self->request.plan.members);
    return cell_sums_compact(&self->sums, error);
}

static uint64_t exchange(void *user, const cw_buffer *result)
{
    sweep *self = user;
    const uint64_t members = self->request.plan.members;
    if (!self->is_broken && (!result || result->size))
        self->is_broken = !keep_result(self, result, &self->trouble);
    if (self->is_broken || member_runner_must_stop(&self->runner))
        return NO_MEMBER;
    while (self->next_member < members && journal_has(&self->journal, self->next_member) &&
           !cell_sums_lack(&self->sums, self->next_member))
        self->next_member++;
    return self->next_member < members ? self->next_member++ : NO_MEMBER;
}

static exit_status configure(sweep *self, cw_error *error)
{
    cw_world *world = self->world;
    self->runner = (member_runner){&self->loader, &self->dispatch, &self->chosen, .began = cw_wall_clock()};
    signals_catch(leads(self));
    launcher_share_fate();
    if (!request_read(&self->request, self->given, cw_world_size(world), error))
        return STATUS_WRONG_CALL;
    const uint32_t size = self->request.group_size;
    self->dispatch = (dispatcher){.exchange = exchange, .user = self};
    self->dispatch.others = leads(self) ? cw_world_size(world) / size - 1 : 0;
    if (!launcher_check(world, error) || !plugins_load(self->given, world, &self->offers, error) ||
        !(self->dispatch.mail = cw_world_split(world, 0, error)) ||
        !(self->dispatch.group = cw_world_split(world, cw_world_rank(world) / size, error)))
        return STATUS_FAILED;
    if (!settings_read(self->given, self->dispatch.group, &self->offers, &self->chosen, error) ||
        !model_source_read(self->given, self->offers.atomics, self->offers.cells, &self->source, error))
        return STATUS_WRONG_CALL;
    self->loader = (combination_loader){
        self->dispatch.group, &self->request,         &self->source, leads(self), .shows_notes = !self->chosen.quiet,
        .given = self->given, .offers = &self->offers};
    self->progress.enabled = leads(self) && !self->chosen.quiet && (self->chosen.progress || launcher_shows_terminal());
    return STATUS_SUCCESS;
}

static bool open_progress(sweep *self, cw_error *error)
{
    const sweep_request *request = &self->request;
    const loaded_combination *reference = &self->loader.reference;
    if (!request_check_files(request, self->given, reference->project, error))
        return false;
    self->identity = request_identity(request, self->given, reference->project);
    if (!journal_open(&self->journal, request->progress, self->identity, request->plan.members, request->must_resume,
                      error))
        return false;
    self->sums = (cell_sums){.journal = &self->journal, .plan = &request->plan};
    if (reference->space) {
        self->sums.cells = map_cells(reference->space);
        self->sums.combinations = request->mapped_combinations < request->plan.combinations
                                      ? request->mapped_combinations
                                      : request->plan.combinations;
    }
    self->taken_up = self->journal.finished;
    if (self->taken_up && !self->chosen.quiet)
        fprintf(stderr, "cellwarp: resuming from %s, where %" PRIu64 " of %" PRIu64 " members are finished\n",
                request->progress, self->taken_up, request->plan.members);
    return true;
}

static void run_members(sweep *self)
{
    cw_buffer result = {0};
    self->progress.began = self->progress.shown_at = cw_wall_clock();
    dispatch_await(&self->dispatch, self->dispatch.others);
    for (uint64_t member; (member = dispatch_next(&self->dispatch, &result)) != NO_MEMBER;)
        member_run(&self->runner, member, &result);
    dispatch_await(&self->dispatch, UINT32_MAX);
    signals_wait_patiently();
    progress_erase(&self->progress);
    cw_buffer_release(&result);
}

static exit_status sum_up(const sweep *self, const sweep_survey *survey, bool finished, cw_error *error)
{
    const sweep_request *request = &self->request;
    const uint64_t members = request->plan.members;
    if (survey->warnings)
        fprintf(stderr, "cellwarp: warning: %" PRIu64 " of the members have warnings, in the column notes of %s\n",
                survey->warnings, request->csv);
    if (!finished) {
        cw_error_set(error,
                     "stopped with %" PRIu64 " of %" PRIu64 " members finished, which %s keeps; "
                     "repeat the command to go on",
                     self->journal.finished, members, request->progress);
        return STATUS_SIGNALLED;
    }
    if (!self->chosen.quiet)
        fprintf(stderr, "cellwarp: ran %" PRIu64 " of %" PRIu64 " members in %.2f s, %u at a time\n",
                members - self->taken_up, members, cw_wall_clock() - self->runner.began,
                cw_world_size(self->world) / request->group_size);
    if (!survey->failures)
        return STATUS_SUCCESS;
    cw_error_set(error, "%" PRIu64 " of %" PRIu64 " members failed, as the column error of %s says; the rest are kept",
                 survey->failures, members, request->csv);
    return STATUS_FAILED;
}

static exit_status fail_keeping_members(const sweep *self, cw_error *error)
{
    if (self->journal.finished)
        cw_error_set(error,
                     "%s\n%s keeps the %" PRIu64 " finished members; mend that, and repeat the command to go on.",
                     error->message, self->request.progress, self->journal.finished);
    return STATUS_FAILED;
}

/* `*is_spent` says that the progress is of no more use. */
static exit_status conclude(sweep *self, bool *is_spent, cw_error *error)
{
    const sweep_request *request = &self->request;
    if (self->is_broken) {
        *error = self->trouble;
        return fail_keeping_members(self, error);
    }
    if (request_identity(request, self->given, self->loader.reference.project) != self->identity)
        fputs("cellwarp: warning: a file of the model changed during the sweep, so its members may not all have read "
              "the same\n",
              stderr);
    const bool finished = self->journal.finished == request->plan.members && self->next_member == request->plan.members;
    sweep_survey survey;
    const bool written = survey_take(&survey, request, &self->journal, error) &&
                         sweep_outputs_write(&survey, &self->loader, &self->sums, finished, error);
    const exit_status status = written ? sum_up(self, &survey, finished, error) : fail_keeping_members(self, error);
    *is_spent = written && finished && request->progress == request->default_progress;
    survey_release(&survey);
    return status;
}

static exit_status perform(sweep *self, cw_error *error)
{
    exit_status status = STATUS_FAILED;
    bool is_spent = false;
    if (combinations_begin(&self->loader, self->world, error) &&
        cw_world_agree(self->world, !leads(self) || open_progress(self, error), error)) {
        run_members(self);
        if (leads(self))
            status = conclude(self, &is_spent, error);
        cw_world_broadcast(self->world, &status, sizeof status);
    }
    cell_sums_release(&self->sums, is_spent);
    journal_close(&self->journal, is_spent);
    return status;
}

static exit_status run_sweep(const arguments *given, cw_world *world, cw_error *error)
{
    sweep *self = calloc(1, sizeof *self);
    if (!cw_world_agree(world, self || cw_error_set(error, "out of memory"), error) || !self) {
        free(self);
        return STATUS_FAILED;
    }
    self->world = world;
    self->given = given;
    exit_status status = configure(self, error);
    if (status == STATUS_SUCCESS)
        status = perform(self, error);
    member_runner_release(&self->runner);
    combinations_release(&self->loader);
    model_source_release(&self->source);
    cw_buffer_release(&self->dispatch.received);
    cw_world_close(self->dispatch.group);
    cw_world_close(self->dispatch.mail);
    sweep_plan_release(&self->request.plan);
    free(self);
    return status;
}

const command sweep_command = {.name = "sweep",
                               .operands = "MODEL.ma --seeds 1..100 [--vary KEY=A,B,C ...] --csv FILE [options]",
                               .summary = "Run a model with many seeds and values, and sum up the results.",
                               .groups = (const option_group *const[]){&sweep_options, &sweep_result_options,
                                                                       &model_options, &partition_options,
                                                                       &synchronisation_options, &plugin_options, NULL},
                               .most_operands = 1,
                               .parallel = true,
                               .run = run_sweep};
