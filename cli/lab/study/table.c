#include "cli/lab/study/table.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const summary_column summary_columns[] = {{"time", "seconds"},
                                          {"overall", "speedup_overall"},
                                          {"algorithm", "speedup_algorithm"},
                                          {"states", "states_saved"},
                                          {"history", "history_peak_bytes"},
                                          {"memory", "peak_rss_bytes"},
                                          {"rollbacks", "rollbacks"},
                                          {0}};

const char *summary_cell(const summary_column *column, const study_plan *plan, const combination *row,
                         char text[QUANTITY_TEXT])
{
    const metric *figure = metric_named(column->metric);
    return quantity_format(metric_spread(figure, plan, row).median, figure->unit, text);
}

void study_print_summary(const study_plan *plan, FILE *out)
{
    const combination *end = plan->combinations + plan->count;
    int width = 0;
    for (const combination *row = plan->combinations; row < end; row++)
        width = (int)strlen(row->label) > width ? (int)strlen(row->label) : width;
    fprintf(out, "%-*s", width, "combination");
    for (const summary_column *column = summary_columns; column->heading; column++)
        fprintf(out, " %10s", column->heading);
    for (const combination *row = plan->combinations; row < end; row++) {
        char text[QUANTITY_TEXT];
        fprintf(out, "\n%-*s", width, row->label);
        for (const summary_column *column = summary_columns; column->heading; column++)
            fprintf(out, " %10s", summary_cell(column, plan, row, text));
    }
    fputc('\n', out);
    for (const combination *row = plan->combinations; row < end; row++)
        if (row->measured.failed)
            fprintf(out, "\nFAILED %s: %s\n", row->label, row->measured.failure.message);
}

static void print_field(const char *text, FILE *out)
{
    if (!text || !*text)
        return;
    /* A spreadsheet would run text that starts like a formula. */
    fputs(strchr("=+-@\t\r", *text) ? "\"'" : "\"", out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputc('"', out);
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
    print_field(row->label, out);
    fprintf(out, ",%" PRIu32, measured->ranks);
    for (axis each = 0; each < AXES; each++) {
        fputc(',', out);
        print_field(row->values[each], out);
    }
    fprintf(out, ",%s,%zu,", measured->failed ? "failed" : runs ? "ok" : "not run", runs);
    print_field(series_text(measured, "digest"), out);
    const spread time = metric_spread(metric_named("seconds"), plan, row);
    print_number(time.least, UNIT_SECONDS, out);
    print_number(time.most, UNIT_SECONDS, out);
    for (const metric *figure = metrics; figure->column; figure++)
        print_number(metric_spread(figure, plan, row).median, figure->unit, out);
    fputc(',', out);
    print_field(measured->failed ? measured->failure.message : NULL, out);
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
    fputs(",error\n", out);
    for (size_t i = 0; i < plan->count; i++)
        print_csv_row(plan, &plan->combinations[i], out);
}
