/* `cellwarp run`: from a .ma file to its logs and results. */
#include <math.h>

#include "cli/engine/report.h"
#include "cli/model/model_source.h"
#include "cli/model/token_trace.h"
#include "cli/output_names.h"
#include "cli/pictures/request.h"
#include "cli/run/logs.h"
#include "cli/run/placement.h"
#include "cli/run/recorder.h"
#include "cli/warning.h"

/* Under `--rules auto`, a large model is compiled at once. A small one starts interpreted, soon takes cached code if
 * there is any, and starts the compiler, which can take seconds, only once it has run as long as that will take. Runs
 * whose counters must repeat exactly cannot wait to see, so they compile from a smaller size on. */
#define SECONDS_BEFORE_CACHE 0.05
#define SECONDS_BEFORE_COMPILER 0.6
enum { CELLS_WORTH_COMPILING = 50000, CELLS_WORTH_COMPILING_UNTIMED = 2500 };

typedef struct {
    session session; /* first: callbacks get its address */
    model_source source;
    cw_project *project;
    rules_mode rules;
    cw_logs *logs;
    recording recording;
} model_run;

static const option_group run_options = {
    "Run", (const option[]){
               {"stop", 't', "TIME", "the last time to run, as h:m:s:ms or 90s or 2h (default: until nothing is left)"},
               {"rules", 0, "HOW", "auto (default), compiled or interpreted"},
               {"no-partial-results", 0, NULL,
                "if stopped early, write the checkpoint and logs, but no final state, map or picture"},
               {"show-last-time", 's', NULL, "print the last simulated time on standard error"},
               {"placement", 'D', "FILE", "write every model's id and LP"},
               {"flat-debug", 'f', "FILE", "accepted for CD++'s sake, where it does nothing either"},
               {0}}};

static uint64_t identify(void *user)
{
    return cw_project_fingerprint(((model_run *)user)->project);
}

static int64_t next_stop(session *self)
{
    return recording_next_sample(&((model_run *)self)->recording);
}

static bool stopped(session *self, int64_t ns, cw_error *error)
{
    recording *all = &((model_run *)self)->recording;
    all->run.next_ns = self->outcome.next.ns;
    return recording_sample(all, ns, error);
}

static bool take_output(void *user, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    return recording_take_output(&((model_run *)user)->recording, ns, port, value, error);
}

static bool write_note(session *self, cw_buffer *note, cw_error *error)
{
    model_run *run = (model_run *)self;
    return cw_logs_save(run->logs, note, error) &&
           recording_save(&run->recording, self->chosen.checkpoint, note, error);
}

static bool resume_recording(model_run *run, cw_error *error)
{
    const cw_resumption *from = &run->session.resumption;
    cw_buffer rest = {0};
    if (from->note.size > CW_LOGS_NOTE_SIZE)
        rest = (cw_buffer){.data = (char *)from->note.data + CW_LOGS_NOTE_SIZE,
                           .size = from->note.size - CW_LOGS_NOTE_SIZE};
    return recording_resume(&run->recording, run->session.chosen.resume, &rest, from->reached_ns, error);
}

static void compile_rules(session *self)
{
    cw_error why;
    if (!cw_project_compile(((model_run *)self)->project, false, &why))
        session_say(self, "warning: %s; the rules are interpreted instead, which is slower", why.message);
}

static double seconds_before_compiler(const model_run *run)
{
    return fmax(SECONDS_BEFORE_COMPILER, cw_project_compile_seconds(run->project));
}

static void warmed_up(session *self)
{
    const bool compiles = self->warm_seconds >= SECONDS_BEFORE_COMPILER;
    if (compiles)
        compile_rules(self);
    const bool done = compiles || cw_project_compile(((model_run *)self)->project, true, &(cw_error){""});
    self->warm_seconds = done ? 0 : seconds_before_compiler((model_run *)self);
}

static double count_cells(cw_project *project)
{
    double total = 0;
    for (size_t i = 0; cw_project_space(project, i); i++) {
        const cw_space_type *type = cw_space_type_of(cw_project_space(project, i));
        double cells = 1;
        for (uint32_t d = 0; d < type->dimensions; d++)
            cells *= (double)type->size[d];
        total += cells;
    }
    return total;
}

static void plan_compiling(model_run *run)
{
    const cw_kernel_options *kernel = &run->session.chosen.simulation.kernel;
    const bool repeatable = kernel->sync != CW_SYNC_SEQUENTIAL && cw_world_size(run->session.world) == 1;
    const double worth = CELLS_WORTH_COMPILING * seconds_before_compiler(run) / SECONDS_BEFORE_COMPILER;
    const bool large = count_cells(run->project) >= (repeatable ? CELLS_WORTH_COMPILING_UNTIMED : worth);
    if (run->rules == RULES_COMPILED || (run->rules == RULES_AUTO && large))
        compile_rules(&run->session);
    else if (run->rules == RULES_AUTO && !repeatable)
        run->session.warm_seconds = SECONDS_BEFORE_CACHE;
}

static bool configure(model_run *run, const arguments *given, cw_error *error)
{
    session *self = &run->session;
    if (!option_time(given, "stop", &self->stop_ns, error) || !option_rules(given, &run->rules, error) ||
        !(run->logs = logs_create(given, self->world, error)) || !recording_configure(&run->recording, given, error) ||
        !model_source_read(given, self->offers.atomics, self->offers.cells, &run->source, error))
        return false;
    if (run->source.load.partition && option_text(given, "partition"))
        return cw_error_set(error, "--partition means nothing beside a partition file (-P)");
    run->source.load.on_note = self->chosen.quiet ? NULL : print_note;
    self->hooks = (session_hooks){next_stop, stopped, warmed_up, write_note};
    cw_simulation_options *options = &self->chosen.simulation;
    options->sink = cw_logs_sink(run->logs);
    options->identify = identify;
    options->on_output = recording_takes_outputs(&run->recording) ? take_output : NULL;
    return true;
}

static bool check_outputs(model_run *run, const arguments *given, cw_error *error)
{
    const char *checkpoint = run->session.chosen.checkpoint;
    file_claims claims = {0};
    const bool ok =
        claim_inputs(&claims, given, run->project, error) &&
        claim_outputs(&claims, given,
                      CW_NAMES("log", "output", "rule-trace", "placement", "stats", "trace", "rollback-report"),
                      error) &&
        token_trace_claim(given, &claims, error) && recording_claim(&run->recording, &claims, error) &&
        (!checkpoint || claims_leave_free(&claims, "checkpoint", checkpoint, error)) &&
        run_output_names_fit(given, error);
    claims_release(&claims);
    return ok;
}

static bool load(model_run *run, const arguments *given, cw_error *error)
{
    cw_world *world = run->session.world;
    const char *resume = run->session.chosen.resume;
    run->source.load.legacy_rules = resume && cw_checkpoint_has_legacy_rules(world, resume);
    run->project = cw_project_load(world, run->source.path, &run->source.load, error);
    if (!run->project)
        return false;
    run->recording.run = (recorded_run){
        .world = world, .project = run->project, .model_path = run->source.path, .stop_ns = run->session.stop_ns};
    const bool ok = cw_world_rank(world) != 0 ||
                    (check_outputs(run, given, error) && token_trace_write(given, run->project, error));
    return cw_world_agree(world, ok, error);
}

static bool set_up(model_run *run, const arguments *given, cw_error *error)
{
    session *self = &run->session;
    if (!load(run, given, error) || !recording_prepare(&run->recording, error) ||
        !session_start_simulation(self, cw_project_model(run->project), error) ||
        (self->chosen.resume && !resume_recording(run, error)))
        return false;
    const char *placement = option_text(given, "placement");
    if (placement &&
        !cw_world_agree(self->world, cw_world_rank(self->world) || placement_write(placement, self->simulation, error),
                        error))
        return false;
    plan_compiling(run);
    return cw_logs_open(run->logs, self->simulation, &self->resumption.note, error) &&
           recording_begin(&run->recording, error);
}

/* What CD++'s flags and scripts expect to read. */
static void speak_like_cdpp(const arguments *given, const cw_results *results)
{
    char time[CW_TIME_TEXT];
    if (option_text(given, "show-last-time"))
        fprintf(stderr, "%s\n", cw_time_format(results->last_ns, time));
    if (!option_nth(given, NULL, 0))
        puts("Simulation ended!");
}

static void print_remark(void *user, const cw_space *space, bool is_warning, const char *text)
{
    session *self = user;
    if (is_warning || !self->chosen.quiet)
        session_say(self, "%s%s: %s", is_warning ? "warning: " : "", cw_space_name(space), text);
}

static exit_status simulate(model_run *run, const arguments *given, cw_error *error)
{
    session *self = &run->session;
    const bool ran = set_up(run, given, error) && session_run(self, error);
    cw_error later;
    const bool logged = cw_logs_close(run->logs, ran ? error : &later);
    run->logs = NULL;
    if (!logged || !ran)
        return STATUS_FAILED;
    const cw_results results = cw_simulation_results(self->simulation);
    run->recording.run.interrupted = self->signal;
    const bool skips_results = self->signal && option_text(given, "no-partial-results");
    if (!skips_results && !recording_finish(&run->recording, session_end_time(self, &results), error))
        return STATUS_FAILED;
    if (!self->signal)
        cw_project_report(run->project, &(cw_run_report){session_end_time(self, &results),
                                                         self->outcome.ending == CW_EXHAUSTED, self, print_remark});
    const exit_status status = report_run(self, &results, error);
    if (status == STATUS_SUCCESS && cw_world_rank(self->world) == 0)
        speak_like_cdpp(given, &results);
    return status;
}

static exit_status run_model(const arguments *given, cw_world *world, cw_error *error)
{
    model_run run = {0};
    exit_status status = session_begin(&run.session, given, world, error);
    if (status == STATUS_SUCCESS)
        status = configure(&run, given, error) ? simulate(&run, given, error) : STATUS_WRONG_CALL;
    cw_logs_close(run.logs, &(cw_error){""});
    recording_release(&run.recording);
    session_end(&run.session);
    cw_project_destroy(run.project);
    model_source_release(&run.source);
    return status;
}

const command run_command = {
    "run",
    "MODEL.ma [options]",
    "Simulate a model written for CD++.",
    (const option_group *const[]){&run_options, &model_options, &log_options, &final_state_options, &series_options,
                                  &picture_options, &map_options, &partition_options, ENGINE_OPTION_GROUPS, NULL},
    1,
    true,
    run_model};
