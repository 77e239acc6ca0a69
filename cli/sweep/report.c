#include "cli/sweep/report.h"

#include <inttypes.h>
#include <math.h>
#include <sys/param.h>

#include "cli/markup.h"
#include "cli/sweep/curves.h"
#include "cli/sweep/moments.h"

enum { MOST_ROWS = 200, MOST_FAILURES_SHOWN = 20, MOST_FIGURES = 12 };

static const char style[] =
    "body { font: 15px/1.45 system-ui, sans-serif; max-width: 1200px; margin: 0 auto; padding: 24px; color: #282c34;\n"
    "  background: #fff; overflow-wrap: anywhere } h1 { font-size: 24px; margin: 0 } h2 { font-size: 18px; margin: "
    "28px 0 4px }\n"
    "p { color: #5c636e; margin: 4px 0 10px } pre { white-space: pre-wrap; margin: 2px 0 10px }\n"
    ".figures { display: grid; gap: 16px 28px; grid-template-columns: repeat(auto-fill, minmax(min(100%, 460px), 1fr)) "
    "}\n"
    "figure { margin: 0; break-inside: avoid } figcaption { font-weight: 600 } img, svg { width: 100% }\n"
    "svg { font-size: 12px; fill: #5c636e } .grid { stroke: #e0e4e9 } .band { opacity: .25 }\n"
    ".curve { fill: none; stroke-width: 1.8; stroke-linejoin: round } .key span { margin-right: 12px; display: "
    "inline-block }\n"
    ".key i { display: inline-block; width: 18px; height: 4px; margin: 0 6px 3px 0 } .table { overflow-x: auto }\n"
    "table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }\n"
    "th, td { text-align: right; padding: 4px 12px } td { border-top: 1px solid #e0e4e9 } #failures h2 { color: "
    "#b3261e "
    "}\n";

static cw_time_unit unit_of(const sweep_survey *survey)
{
    return cw_time_unit_for((double)survey->end_ns / CW_SECOND);
}

static void print_heading(const sweep_survey *survey, const model_source *source, FILE *out)
{
    const sweep_plan *plan = &survey->request->plan;
    fputs("<!DOCTYPE html>\n<!-- cellwarp sweep -->\n<html lang='en'>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width'>\n<link rel='icon' href='data:,'>\n<title>A sweep of ",
          out);
    markup_text(source->path, out);
    fprintf(out, "</title>\n<style>\n%s</style>\n<h1>A sweep of ", style);
    markup_text(source->path, out);
    fprintf(out,
            "</h1>\n<p id='about'>Members: %" PRIu64 ", of which %" PRIu64 " failed. Combinations: %" PRIu64
            ". Seeds for each: %" PRIu64 ". Last time: %.6g %s.",
            plan->members, survey->failures, plan->combinations, plan->seeds.count,
            (double)survey->end_ns / CW_SECOND / unit_of(survey).seconds, unit_of(survey).name);
    for (char **setting = source->overrides; *setting; setting++) {
        fputs(setting == source->overrides ? " Settings: <code>" : ", <code>", out);
        markup_text(*setting, out);
        fputs("</code>", out);
    }
    fputs("</p>\n<p>A band or a &plusmn; is the 95% confidence interval of the mean over the seeds.", out);
    if (plan->combinations > COMBINATIONS_DRAWN)
        fprintf(out, " The curves and maps show the first %d combinations.", COMBINATIONS_DRAWN);
    fputs("</p>\n", out);
}

typedef struct {
    const sweep_plan *plan;
    uint64_t shown;
    FILE *out;
} failure_list;

static bool print_failure(void *user, const member_result *result, cw_series *series, cw_error *error)
{
    (void)error;
    failure_list *list = user;
    if (series || list->shown++ >= MOST_FAILURES_SHOWN)
        return true;
    char label[VALUE_TEXT];
    cw_error text;
    fprintf(list->out, "<b>seed %" PRIu64 " ", plan_seed(list->plan, result->head.member));
    markup_text(plan_label(list->plan, plan_combination(list->plan, result->head.member), label), list->out);
    fputs("</b><pre>", list->out);
    markup_text(result_text(result, &text), list->out);
    fputs("</pre>\n", list->out);
    return true;
}

static bool print_failures(const sweep_survey *survey, FILE *out, cw_error *error)
{
    const sweep_plan *plan = &survey->request->plan;
    fprintf(out, "<section id='failures'><h2>Failed members</h2>\n<p>They are left out of all the means.%s</p>\n",
            survey->failures > MOST_FAILURES_SHOWN ? " These are the first; the table of members has them all." : "");
    const bool ok =
        journal_visit(survey->journal, 0, plan->members, print_failure, &(failure_list){plan, .out = out}, error);
    fputs("</section>\n", out);
    return ok;
}

/* The figures of a row: the last event's time, then the first track's mean and values, and then the outputs. */
typedef struct {
    const sweep_survey *survey;
    size_t track_figures, count;
    moments figures[MOST_FIGURES];
} table_row;

static table_row empty_row(const sweep_survey *survey)
{
    const size_t values = survey_track_count(survey) ? survey_track(survey, 0)->values.count : 0;
    const size_t track_figures = survey_track_count(survey) ? 1 + (values <= MOST_FIGURES / 2 ? values : 0) : 0;
    return (table_row){survey, track_figures,
                       .count = MIN(MOST_FIGURES, 1 + track_figures + survey_output_count(survey))};
}

static bool add_to_row(void *user, const member_result *result, cw_series *series, cw_error *error)
{
    (void)error;
    table_row *row = user;
    if (!series)
        return true;
    moments_add(&row->figures[0], (double)result->head.last_ns / CW_SECOND / unit_of(row->survey).seconds);
    const surveyed_track *track = row->track_figures ? survey_track(row->survey, 0) : NULL;
    const size_t own = track ? track_index_in(series, track) : SIZE_MAX;
    for (size_t i = 0; own != SIZE_MAX && i < row->track_figures; i++)
        moments_add(&row->figures[1 + i],
                    track_column(track, cw_series_at(series, CW_NEVER) + own, i ? STATISTICS + i - 1 : STAT_MEAN));
    for (size_t i = 1 + row->track_figures; i < row->count; i++)
        moments_add(&row->figures[i], last_output_of(result, survey_output(row->survey, i - 1 - row->track_figures)));
    return true;
}

static void print_cell(const char *tag, const char *text, FILE *out)
{
    fprintf(out, "<%s>", tag);
    markup_text(text, out);
}

static void print_value_heading(const surveyed_track *track, size_t index, cw_project *project, FILE *out)
{
    const cw_space *space = cw_project_find_space(project, track->space, &(cw_error){""});
    const cw_port_look look = space ? cw_space_look(space, track->port) : (cw_port_look){0};
    const cw_value_class *class = class_of_value(&look, track->values.values[index]);
    print_cell("th", class ? class->name : "cells", out);
    fprintf(out, class ? " (%g)" : " at %g", track->values.values[index]);
}

static void print_table_heading(const sweep_survey *survey, cw_project *project, FILE *out)
{
    const sweep_plan *plan = &survey->request->plan;
    const table_row row = empty_row(survey);
    fputs("<h2>At the end</h2>\n<div class='table'><table>\n<thead><tr>", out);
    for (size_t i = 0; i < plan->key_count; i++)
        print_cell("th", plan->keys[i].key, out);
    fprintf(out, "<th>members<th>last event (%s)", unit_of(survey).name);
    for (size_t i = 0; i < row.track_figures; i++) {
        if (i)
            print_value_heading(survey_track(survey, 0), i - 1, project, out);
        else
            print_cell("th", "mean of the cells", out);
    }
    for (size_t i = 0; 1 + row.track_figures + i < row.count; i++)
        print_cell("th", survey_output(survey, i), out);
    fputs("<tbody>\n", out);
}

/* The mean gets no more digits than its margin warrants. */
static void print_estimate(const moments *values, FILE *out)
{
    const double mean = moments_mean(values), margin = moments_margin(values);
    fputs("<td>", out);
    if (margin > 1e-6 && margin < 1e12) {
        const int decimals = MAX(0, 1 - (int)floor(log10(margin)));
        fprintf(out, "%.*f &plusmn; %.*f", decimals, mean, decimals, margin);
    } else if (margin > 0) {
        fprintf(out, "%.6g &plusmn; %.2g", mean, margin);
    } else if (!isnan(mean)) {
        fprintf(out, "%.8g", mean);
    }
}

static bool print_table(const sweep_survey *survey, cw_project *project, FILE *out, cw_error *error)
{
    const sweep_plan *plan = &survey->request->plan;
    print_table_heading(survey, project, out);
    for (uint64_t combination = 0; combination < MIN(plan->combinations, MOST_ROWS); combination++) {
        table_row row = empty_row(survey);
        if (!journal_visit(survey->journal, combination * plan->seeds.count, plan->seeds.count, add_to_row, &row,
                           error))
            return false;
        char value[VALUE_TEXT];
        fputs("<tr>", out);
        for (size_t i = 0; i < plan->key_count; i++)
            print_cell("td", plan_value(plan, combination, i, value), out);
        fprintf(out, "<td>%" PRIu64, row.figures[0].count);
        for (size_t i = 0; i < row.count; i++)
            print_estimate(&row.figures[i], out);
        fputc('\n', out);
    }
    fputs("</table></div>\n", out);
    if (plan->combinations > MOST_ROWS)
        fprintf(out, "<p>These are the first %d combinations.</p>\n", MOST_ROWS);
    return true;
}

static bool print_map(const sweep_request *request, cw_space *space, cell_sums *sums, uint64_t combination,
                      map_kind kind, FILE *out, cw_error *error)
{
    const double *values = cell_sums_map(sums, combination, kind, error);
    if (!values)
        return false;
    char label[VALUE_TEXT];
    cw_error title;
    if (kind == MAP_MEAN)
        cw_error_set(&title, "mean last value of %s", request->port ? request->port : "out");
    else
        cw_error_set(&title, "probability of change");
    /* All the combinations share one scale of probability. */
    const cw_colour_options colours = {kind == MAP_MEAN ? CW_RAMP_WATER : CW_RAMP_HEAT, CW_SCALE_LINEAR,
                                       .has_range = kind == MAP_PROBABILITY && request->plan.combinations > 1,
                                       .high = 1};
    fputs("<figure><figcaption>", out);
    markup_text(plan_label(&request->plan, combination, label), out);
    fputs("</figcaption><img alt='", out);
    markup_text(title.message, out);
    fputs("' src='", out);
    const bool ok = cw_print_map_uri(space, values, title.message, &colours, out, error);
    fputs("'></figure>\n", out);
    return ok;
}

bool sweep_report_print(const sweep_survey *survey, const combination_loader *model, cell_sums *sums, FILE *out,
                        cw_error *error)
{
    const sweep_request *request = survey->request;
    print_heading(survey, model->source, out);
    bool ok = (!survey->failures || print_failures(survey, out, error)) &&
              print_table(survey, model->reference.project, out, error);
    if (ok && survey_track_count(survey)) {
        fputs("<h2>Over time</h2>\n<div class='figures' id='curves'>\n", out);
        ok = mean_curves_print(survey, model->reference.project, out, error);
        fputs("</div>\n", out);
    }
    if (ok && model->reference.space) {
        fputs("<h2>Maps</h2>\n<div class='figures' id='maps'>\n", out);
        /* The mean of classes means little. */
        const bool shows_mean = request->mean || request->port || !cw_space_look(model->reference.space, "out").classes;
        for (uint64_t i = 0; ok && i < MIN(request->plan.combinations, COMBINATIONS_DRAWN); i++)
            ok = print_map(request, model->reference.space, sums, i, MAP_PROBABILITY, out, error) &&
                 (!shows_mean || print_map(request, model->reference.space, sums, i, MAP_MEAN, out, error));
        fputs("</div>\n", out);
    }
    fputs("</html>\n", out);
    return ok;
}
