#include "cli/sweep/member.h"

#include <math.h>

#include "cli/engine/signals.h"

enum { WANTS_STOP = 1, WANTS_COMPILER = 2 };

bool member_runner_must_stop(const member_runner *self)
{
    return signals_stop_request() || (cw_wall_clock() - self->began) * CW_SECOND >= (double)self->chosen->wall_limit_ns;
}

static bool leads(const member_runner *self)
{
    return cw_world_rank(self->loader->group) == 0;
}

/* Once interpreting all the combination's seeds is sure to take longer than the compiler would. */
static bool is_worth_compiling(const member_runner *self, double seconds_now)
{
    const loaded_combination *loaded = self->loaded;
    const double compiling = cw_project_compile_seconds(loaded->project);
    return !loaded->is_compiled && leads(self) &&
           (seconds_now * (double)self->loader->request->plan.seeds.count >= compiling ||
            loaded->seconds_interpreted + seconds_now >= compiling);
}

static uint32_t attend(void *user, const cw_progress *progress)
{
    (void)progress;
    member_runner *self = user;
    dispatch_serve(self->dispatch);
    return (member_runner_must_stop(self) ? WANTS_STOP : 0U) |
           (is_worth_compiling(self, cw_wall_clock() - self->run_began) ? WANTS_COMPILER : 0U);
}

static void compile_rules(member_runner *self)
{
    cw_error why;
    if (self->loaded->is_compiled)
        return;
    self->loaded->is_compiled = true;
    if (cw_project_compile(self->loaded->project, false, &why) || self->has_warned)
        return;
    self->has_warned = true;
    if (self->loader->prints)
        fprintf(stderr, "cellwarp: warning: %s; the rules are interpreted instead, which is slower\n", why.message);
}

static void plan_compiling(member_runner *self)
{
    loaded_combination *loaded = self->loaded;
    const rules_mode rules = self->loader->request->rules;
    bool is_due = rules == RULES_COMPILED || is_worth_compiling(self, 0);
    cw_world_broadcast(self->loader->group, &is_due, sizeof is_due);
    if (rules == RULES_INTERPRETED)
        loaded->is_compiled = true;
    else if (is_due)
        compile_rules(self);
    else if (!loaded->is_compiled && loaded->seconds_interpreted == 0)
        loaded->is_compiled = cw_project_compile(loaded->project, true, &(cw_error){""});
}

static bool keep_output(void *user, int64_t ns, const char *port, cw_value value, cw_error *error)
{
    (void)ns;
    cw_buffer *outputs = &((member_runner *)user)->result.parts[PART_OUTPUTS];
    last_output latest = {.value = value.kind == CW_BYTES || !value.length ? NAN : value.numbers[0]};
    strncpy(latest.port, port, sizeof latest.port - 1);
    for (size_t i = 0; i < outputs->size / sizeof latest; i++) {
        last_output *known = (last_output *)outputs->data + i;
        if (!strcmp(known->port, latest.port)) {
            *known = latest;
            return true;
        }
    }
    return cw_buffer_append(outputs, &latest, sizeof latest) || cw_error_set(error, "out of memory");
}

static void keep_remark(void *user, const cw_space *space, bool is_warning, const char *text)
{
    cw_error prefix;
    cw_error_set(&prefix, "%s%s: ", is_warning ? "warning: " : "", cw_space_name(space));
    notes_add(&((member_runner *)user)->notes, prefix.message, text);
}

static bool read_map(member_runner *self, cw_error *error)
{
    cw_space *space = self->loaded->space;
    const size_t cells = map_cells(space);
    cw_buffer *map = &self->result.parts[PART_MAP];
    const bool has_room = cw_buffer_resize(map, 2 * cells * sizeof(double)) || cw_error_set(error, "out of memory");
    if (!cw_world_agree(self->loader->group, has_room, error))
        return false;
    cw_window window = {0};
    for (int d = 0; d < CW_MAX_DIMENSIONS; d++)
        window.count[d] = d < 2 ? cw_space_type_of(space)->size[d] : 1;
    double *values = map->data;
    cw_space_read(space, self->loaded->plane, &window, values);
    cw_space_read(space, CW_PLANE_FIRST_CHANGE, &window, values + cells);
    uint8_t *changed = (uint8_t *)(values + cells);
    for (size_t i = 0; i < cells; i++)
        changed[i] = (uint8_t)!isnan(values[cells + i]);
    map->size = cells * (sizeof(double) + 1);
    return true;
}

static bool gather_results(member_runner *self, cw_simulation *simulation, cw_series *series, cw_ending ending,
                           cw_error *error)
{
    const sweep_request *request = self->loader->request;
    const cw_results results = cw_simulation_results(simulation);
    result_head *head = &self->result.head;
    head->digest = results.digest;
    head->cell_changes = results.cell_changes;
    head->last_ns = results.last_ns;
    const bool exhausted = ending == CW_EXHAUSTED;
    cw_project_report(self->loaded->project,
                      &(cw_run_report){exhausted ? results.last_ns : request->stop_ns, exhausted, self, keep_remark});
    const bool has_map = self->loaded->space && self->loaded->number < request->mapped_combinations;
    return cw_series_save(series, &self->result.parts[PART_SERIES], error) && (!has_map || read_map(self, error));
}

static bool simulate(member_runner *self, uint64_t member, bool *stopped, cw_error *error)
{
    const sweep_request *request = self->loader->request;
    cw_world *group = self->loader->group;
    cw_project *project = self->loaded->project;
    cw_simulation_options options = self->chosen->simulation;
    options.kernel.seed = plan_seed(&request->plan, member);
    options.kernel.user = self;
    options.kernel.attend = attend;
    options.on_output = keep_output;
    options.digest = request->digest;
    cw_simulation *simulation = cw_simulation_create(group, cw_project_model(project), &options, error);
    const cw_series_options sampling = {.interval = request->interval, .stop_ns = request->stop_ns};
    cw_series *series = simulation ? series_of_project(group, project, &sampling, error) : NULL;
    bool ok = series;
    dispatch_serve(self->dispatch);
    if (ok)
        plan_compiling(self);
    self->run_began = cw_wall_clock();
    cw_outcome outcome = {.ending = CW_PAUSED};
    while (ok && !*stopped && outcome.ending == CW_PAUSED) {
        if (outcome.requests & WANTS_COMPILER)
            compile_rules(self);
        ok = cw_series_run(series, simulation, request->stop_ns, &outcome, error);
        *stopped = ok && outcome.ending == CW_PAUSED && outcome.requests & WANTS_STOP;
    }
    self->loaded->seconds_interpreted += fmax(cw_wall_clock() - self->run_began, 1e-9);
    ok = ok && (*stopped || gather_results(self, simulation, series, outcome.ending, error));
    cw_series_destroy(series);
    cw_simulation_destroy(simulation);
    return ok;
}

static void clear_parts(member_result *result)
{
    for (int i = 0; i < RESULT_PARTS; i++)
        result->parts[i].size = 0;
}

static bool pack(member_runner *self, const cw_error *text, cw_buffer *packed, cw_error *error)
{
    member_result whole = self->result;
    whole.parts[PART_TEXT] = (cw_buffer){.data = (char *)text->message, .size = strlen(text->message)};
    return result_pack(&whole, packed, error);
}

void member_run(member_runner *self, uint64_t member, cw_buffer *packed)
{
    self->loaded = combinations_get(self->loader, member);
    self->notes = self->loaded->notes;
    self->loader->listener = &self->notes;
    self->result.head = (result_head){.member = member};
    clear_parts(&self->result);
    packed->size = 0;
    cw_error error = self->loaded->failure;
    bool stopped = false;
    if (self->loaded->project && simulate(self, member, &stopped, &error) &&
        (stopped || !leads(self) || pack(self, &self->notes, packed, &error)))
        return;
    self->result.head = (result_head){.member = member, .failed = true};
    clear_parts(&self->result);
    if (!pack(self, &error, packed, &(cw_error){""}))
        packed->size = 0;
}

void member_runner_release(member_runner *self)
{
    for (int i = 0; i < RESULT_PARTS; i++)
        cw_buffer_release(&self->result.parts[i]);
}
