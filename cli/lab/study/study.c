#include <cellwarp/output.h>

#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/engine/settings.h"
#include "cli/lab/measure/child.h"
#include "cli/lab/measure/words.h"
#include "cli/lab/study/page.h"
#include "cli/lab/study/table.h"
#include "cli/markup.h"
#include "cli/model/model_source.h"
#include "cli/result_path.h"

static const option_group study_options = {
    "The study",
    (const option[]){
        {"ranks", 0, "N,...",
         "the numbers of ranks (default 1). These options take lists too: --sync, --state-saving, --cancellation, "
         "--window, --gvt-period, --safe-slices, --throttle, --gvt, --routing, --scheduler, --partition, --block, "
         "--rules and --emulate"},
        {"repeat", 0, "N", "timed runs of each combination (default 3)"},
        {"csv", 0, "FILE", "a row for each combination (default study.csv, or the next free study-N.csv)"},
        {"report", 0, "FILE", "one HTML page with plots (default study.html, likewise)"},
        {0}}};

static const option_group passed_options = {"Passed to every run (so is all that follows --)",
                                            (const option[]){{"stop", 't', "TIME", "the last time to run"},
                                                             {"rules", 0, "HOW", "auto, compiled or interpreted"},
                                                             {"seed", 0, "N", "for the model's random draws"},
                                                             {"objects", 0, "N", "of phold"},
                                                             {"end", 0, "T", "of phold"},
                                                             {"lookahead", 0, NULL, "of phold"},
                                                             {"type", 0, "TYPE", "of devstone"},
                                                             {"width", 0, "W", "of devstone"},
                                                             {"depth", 0, "D", "of devstone"},
                                                             {0}}};

static const option_group *const own_groups[] = {&study_options, &runner_options, NULL};

typedef struct {
    study_plan plan;
    runner launching;
    uint64_t repeats;
    const char *csv, *report;
    char default_csv[32], default_report[32];
} study;

static bool choose_paths(study *run, const arguments *given, cw_error *error)
{
    char suffix[16] = "";
    for (unsigned next = 2;; next++) {
        snprintf(run->default_csv, sizeof run->default_csv, "study%s.csv", suffix);
        snprintf(run->default_report, sizeof run->default_report, "study%s.html", suffix);
        if (access(run->default_csv, F_OK) != 0 && access(run->default_report, F_OK) != 0)
            break;
        snprintf(suffix, sizeof suffix, "-%u", next);
    }
    run->csv = option_text(given, "csv") ? option_text(given, "csv") : run->default_csv;
    run->report = option_text(given, "report") ? option_text(given, "report") : run->default_report;
    const result_path results[] = {{"csv", run->csv, STUDY_CSV_OPENING, &csv_format},
                                   {"report", run->report, MARKUP_PAGE_OPENING, &html_format}};
    return result_paths_check(results, sizeof results / sizeof *results, error);
}

static void verify_digest(combination *row, const study_plan *plan)
{
    const combination *first = plan->combinations;
    while (first < row && first->measured.failed)
        first++;
    const char *digest = series_text(&row->measured, "digest"), *expected = series_text(&first->measured, "digest");
    if (!strcmp(digest, expected))
        return;
    row->measured.failed = true;
    cw_error_set(&row->measured.failure, "the digest is %s, but %s for %s", digest, expected, first->label);
}

/* That costs time, so it is done in the run that is not counted. */
static bool run_with_critical_path(combination *row, const runner *launching)
{
    json_t *words = row->measured.words;
    const bool added = combination_processors(row) > 1 && words_add(words, "--critical-path");
    const json_t *run = series_run(&row->measured, launching);
    row->node_bound = json_number_value(json_object_get(json_object_get(run, "critical_path"), "node_bound"));
    if (added)
        json_array_remove(words, json_array_size(words) - 1);
    return run;
}

/* Round 0 fills the caches and is not counted. Taking turns spreads a drift of the machine over all combinations. */
static void measure(study *run)
{
    const bool watched = isatty(STDERR_FILENO);
    for (uint64_t round = 0; round <= run->repeats && !child_interrupted(); round++) {
        for (size_t i = 0; i < run->plan.count; i++) {
            combination *row = &run->plan.combinations[i];
            if (watched)
                fprintf(stderr, "\rround %u of %u: %s\033[K", (unsigned)round, (unsigned)run->repeats, row->label);
            if (round ? series_run(&row->measured, &run->launching) != NULL
                      : run_with_critical_path(row, &run->launching))
                verify_digest(row, &run->plan);
            if (round == 1 && json_array_size(row->measured.runs) == 2)
                json_array_remove(row->measured.runs, 0);
        }
    }
    if (watched)
        fputs("\r\033[K", stderr);
}

static bool write_result(const study_plan *plan, void (*print)(const study_plan *, FILE *), const char *path,
                         cw_error *error)
{
    cw_output_file file;
    if (!cw_output_file_open(&file, path, error))
        return false;
    print(plan, file.stream);
    return cw_output_file_close(&file, true, error);
}

static exit_status conclude(const study *run, cw_error *error)
{
    size_t failed = 0, measured = 0;
    for (const combination *row = run->plan.combinations; row < run->plan.combinations + run->plan.count; row++) {
        failed += row->measured.failed;
        measured += !row->measured.failed && json_array_size(row->measured.runs);
    }
    if (measured) {
        study_print_summary(&run->plan, stdout);
        if (!write_result(&run->plan, study_print_csv, run->csv, error) ||
            !write_result(&run->plan, study_print_page, run->report, error))
            return STATUS_FAILED;
        printf("\n%zu combinations agree on the digest. Wrote %s and %s\n", measured, run->csv, run->report);
    }
    if (child_interrupted()) {
        cw_error_set(error, "stopped by a signal");
        return STATUS_SIGNALLED;
    }
    if (!measured)
        cw_error_set(error, "every combination failed, the first with %s",
                     run->plan.combinations[0].measured.failure.message);
    else if (failed)
        cw_error_set(error, "%zu of %zu combinations failed", failed, run->plan.count);
    return failed ? STATUS_FAILED : STATUS_SUCCESS;
}

static exit_status run_study(const arguments *given, cw_world *world, cw_error *error)
{
    (void)world;
    study run = {.repeats = 3};
    exit_status status = STATUS_WRONG_CALL;
    if (plan_create(&run.plan, given, own_groups, error) &&
        option_integer(given, "repeat", 1, MOST_RUNS, &run.repeats, error) &&
        runner_open(&run.launching, given, error) && choose_paths(&run, given, error)) {
        measure(&run);
        status = conclude(&run, error);
    }
    runner_close(&run.launching);
    plan_release(&run.plan);
    return status;
}

const command study_command = {
    .name = "study",
    .operands = "MODEL.ma|phold|devstone [options] [-- more options of the run]",
    .summary = "Compare strategies on one model: every combination, with a report.",
    .groups = (const option_group *const[]){&study_options, &runner_options, &passed_options, &model_options,
                                            &synchronisation_options, &partition_options, &emulation_options,
                                            &plugin_options, NULL},
    .most_operands = SIZE_MAX,
    .run = run_study,
};
