#include "cli/sweep/member_table.h"

#include <inttypes.h>

typedef struct {
    const sweep_survey *survey;
    FILE *out;
} table;

/* Those of the first track have no prefix, so that most tables have a plain `mean`. */
static void print_track_heading(const sweep_survey *survey, size_t index, FILE *out)
{
    const surveyed_track *track = survey_track(survey, index);
    const bool in_first_space = !strcmp(track->space, survey_track(survey, 0)->space);
    cw_error prefix = {""}, name;
    if (index)
        cw_error_set(&prefix, "%s%s%s.", in_first_space ? "" : track->space, in_first_space ? "" : ".", track->port);
    for (size_t column = 0; column < track_columns(track); column++) {
        char value[64] = "";
        FILE *text = column < STATISTICS ? NULL : fmemopen(value, sizeof value, "w");
        if (text) {
            cw_csv_number(track->values.values[column - STATISTICS], text);
            fclose(text);
        }
        cw_error_set(&name, "%s%s%s", prefix.message, column < STATISTICS ? statistic_names[column] : "count_", value);
        fputc(',', out);
        cw_csv_text(name.message, out);
    }
}

static void print_heading(const sweep_survey *survey, FILE *out)
{
    fputs("seed,", out);
    plan_print_keys(&survey->request->plan, out);
    fprintf(out, "status,%sseconds,cell_changes", survey->request->digest ? "digest," : "");
    for (size_t i = 0; i < survey_track_count(survey); i++)
        print_track_heading(survey, i, out);
    for (size_t i = 0; i < survey_output_count(survey); i++) {
        cw_error name;
        cw_error_set(&name, "output.%s", survey_output(survey, i));
        fputc(',', out);
        cw_csv_text(name.message, out);
    }
    fputs(survey->has_notes ? ",notes,error\n" : ",error\n", out);
}

static void print_summaries(const sweep_survey *survey, cw_series *series, FILE *out)
{
    for (size_t i = 0; i < survey_track_count(survey); i++) {
        const surveyed_track *track = survey_track(survey, i);
        const size_t own = track_index_in(series, track);
        for (size_t column = 0; column < track_columns(track); column++) {
            fputc(',', out);
            if (own != SIZE_MAX)
                cw_csv_number(track_column(track, cw_series_at(series, CW_NEVER) + own, column), out);
        }
    }
}

static bool print_row(void *user, const member_result *result, cw_series *series, cw_error *error)
{
    (void)error;
    const sweep_survey *survey = ((const table *)user)->survey;
    FILE *out = ((const table *)user)->out;
    const sweep_request *request = survey->request;
    const result_head *head = &result->head;
    fprintf(out, "%" PRIu64 ",", plan_seed(&request->plan, head->member));
    plan_print_values(&request->plan, plan_combination(&request->plan, head->member), out);
    if (series) {
        fputs("ok,", out);
        if (request->digest)
            fprintf(out, "%016" PRIx64 ",", head->digest);
        cw_csv_number((double)head->last_ns / CW_SECOND, out);
        fprintf(out, ",%" PRIu64, head->cell_changes);
    } else {
        fputs(request->digest ? "failed,,," : "failed,,", out);
    }
    print_summaries(survey, series, out);
    for (size_t i = 0; i < survey_output_count(survey); i++) {
        fputc(',', out);
        cw_csv_number(last_output_of(result, survey_output(survey, i)), out);
    }
    cw_error text;
    result_text(result, &text);
    text.message[strcspn(text.message, "\n")] = '\0';
    fputs(!series && survey->has_notes ? ",," : ",", out);
    cw_csv_text(text.message, out);
    fputs(series && survey->has_notes ? ",\n" : "\n", out);
    return true;
}

bool member_table_print(const sweep_survey *survey, FILE *out, cw_error *error)
{
    print_heading(survey, out);
    return journal_visit(survey->journal, 0, survey->request->plan.members, print_row, &(table){survey, out}, error);
}
