#include "cli/lab/study/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "cli/lab/study/noise.h"
#include "cli/markup.h"

void summary_columns(const study_plan *plan, summary_column columns[MOST_SUMMARY_COLUMNS])
{
    static const summary_column all[MOST_SUMMARY_COLUMNS] = {{"time", "seconds"},
                                                             {"overall", "speedup_overall"},
                                                             {"algorithm", "speedup_algorithm"},
                                                             {"projected", "speedup_projected"},
                                                             {"bound", "speedup_bound"},
                                                             {"states", "states_saved"},
                                                             {"history", "history_peak_bytes"},
                                                             {"memory", "peak_rss_bytes"},
                                                             {"rollbacks", "rollbacks"}};
    for (const summary_column *each = all; each->heading; each++) {
        bool used = false;
        for (size_t i = 0; !used && i < plan->count; i++)
            used = metric_sample(metric_named(each->metric), plan, &plan->combinations[i]).count;
        if (used)
            *columns++ = *each;
    }
    *columns = (summary_column){0};
}

const char *summary_cell(const summary_column *column, const study_plan *plan, const combination *row,
                         char text[QUANTITY_TEXT])
{
    const metric *figure = metric_named(column->metric);
    char quantity[QUANTITY_TEXT];
    snprintf(text, QUANTITY_TEXT, "%s%.30s", noise_mark(figure, plan, row),
             quantity_format(metric_spread(figure, plan, row).median, figure->unit, quantity));
    return text;
}

void study_print_summary(const study_plan *plan, FILE *out)
{
    const combination *end = plan->combinations + plan->count;
    int width = 0;
    for (const combination *row = plan->combinations; row < end; row++)
        width = (int)strlen(row->label) > width ? (int)strlen(row->label) : width;
    fprintf(out, "%-*s", width, "combination");
    summary_column columns[MOST_SUMMARY_COLUMNS];
    summary_columns(plan, columns);
    for (const summary_column *column = columns; column->heading; column++)
        fprintf(out, " %10s", column->heading);
    for (const combination *row = plan->combinations; row < end; row++) {
        char text[QUANTITY_TEXT];
        fprintf(out, "\n%-*s", width, row->label);
        for (const summary_column *column = columns; column->heading; column++)
            fprintf(out, " %10s", summary_cell(column, plan, row, text));
    }
    fputs("\n" NOISE_LEGEND "\n", out);
    for (const combination *row = plan->combinations; row < end; row++)
        if (row->measured.failed)
            fprintf(out, "\nFAILED %s: %s\n", row->label, row->measured.failure.message);
}

static void print_number(double value, metric_unit unit, FILE *out)
{
    fputc(',', out);
    if (!isnan(value))
        fprintf(out, unit == UNIT_COUNT || unit == UNIT_BYTES ? "%.0f" : "%.6g", value);
}

static void print_csv_row(const study_plan *plan, const combination *row, FILE *out)
{
    const series *measured = &row->measured;
    const size_t runs = json_array_size(measured->runs);
    markup_csv_field(row->label, out);
    fprintf(out, ",%" PRIu32, measured->ranks);
    for (axis each = 0; each < AXES; each++) {
        fputc(',', out);
        markup_csv_field(row->values[each], out);
    }
    fprintf(out, ",%s,%zu,", measured->failed ? "failed" : runs ? "ok" : "not run", runs);
    markup_csv_field(series_text(measured, "digest"), out);
    const spread time = metric_spread(metric_named("seconds"), plan, row);
    print_number(time.least, UNIT_SECONDS, out);
    print_number(time.most, UNIT_SECONDS, out);
    for (const metric *figure = metrics; figure->column; figure++)
        print_number(metric_spread(figure, plan, row).median, figure->unit, out);
    const metric *overall = metric_named("speedup_overall");
    const combination *fastest = tied_with(plan, row);
    fprintf(out, ",%s,",
            row == plan->combinations || !metric_sample(overall, plan, row).count ? ""
            : is_like_sequential(overall, plan, row)                              ? "yes"
                                                                                  : "no");
    markup_csv_field(fastest ? fastest->label : NULL, out);
    fputc(',', out);
    markup_csv_field(measured->failed ? measured->failure.message : NULL, out);
    fputc('\n', out);
}

void study_print_csv(const study_plan *plan, FILE *out)
{
    fputs(STUDY_CSV_OPENING "ranks", out);
    for (axis each = 0; each < AXES; each++) {
        fputc(',', out);
        for (const char *letter = axes[each].name; *letter; letter++)
            fputc(*letter == '-' ? '_' : *letter, out);
    }
    fputs(",status,runs,digest,seconds_least,seconds_most", out);
    for (const metric *figure = metrics; figure->column; figure++)
        fprintf(out, ",%s", figure->column);
    fputs(",within_noise_of_sequential,within_noise_of,error\n", out);
    for (size_t i = 0; i < plan->count; i++)
        print_csv_row(plan, &plan->combinations[i], out);
}
