#include "cli/lab/study/page.h"

#include "cli/lab/measure/provenance.h"
#include "cli/lab/measure/words.h"
#include "cli/lab/study/curves.h"
#include "cli/lab/study/noise.h"
#include "cli/lab/study/plot.h"
#include "cli/lab/study/table.h"
#include "cli/markup.h"

static void print_command(const study_plan *plan, FILE *out)
{
    for (size_t i = 0; word_at(plan->command, i); i++) {
        fputc(' ', out);
        markup_text(word_at(plan->command, i), out);
    }
}

static const series *first_success(const study_plan *plan)
{
    for (const combination *row = plan->combinations; row < plan->combinations + plan->count; row++)
        if (!row->measured.failed && series_text(&row->measured, "digest"))
            return &row->measured;
    return NULL;
}

static void print_heading(const study_plan *plan, FILE *out)
{
    fprintf(out, "%s<title>Study of", markup_page_head);
    print_command(plan, out);
    fprintf(out, "</title>\n<style>\n%s%s%s</style>\n<h1>A study of <code>cellwarp", markup_page_style, plot_style,
            curves_style);
    print_command(plan, out);
    fputs("</code></h1>\n", out);
    const series *witness = first_success(plan);
    if (!witness)
        return;
    fputs("<p id='agreement'>Every combination with figures gave the digest <code>", out);
    markup_text(series_text(witness, "digest"), out);
    const size_t runs = json_array_size(witness->runs);
    if (runs == 1)
        fputs("</code>. Figures are from a single run of each.</p>\n", out);
    else
        fprintf(out, "</code>. Figures are medians of %zu runs, taken in turns; a dot is one run.</p>\n", runs);
}

static void print_failures(const study_plan *plan, FILE *out)
{
    bool any = false;
    for (const combination *row = plan->combinations; row < plan->combinations + plan->count; row++) {
        if (!row->measured.failed)
            continue;
        fputs(any ? "<b>" : "<section id='failures'><h2>Failed combinations</h2>\n<b>", out);
        markup_text(row->label, out);
        fputs("</b><pre>", out);
        markup_text(row->measured.failure.message, out);
        fputs("</pre>\n", out);
        any = true;
    }
    if (any)
        fputs("</section>\n", out);
}

static void print_table(const study_plan *plan, FILE *out)
{
    fputs("<section><table>\n<thead><tr><th>combination", out);
    summary_column columns[MOST_SUMMARY_COLUMNS];
    summary_columns(plan, columns);
    for (const summary_column *column = columns; column->heading; column++)
        fprintf(out, "<th>%s", column->heading);
    fputs("<tbody>", out);
    for (const combination *row = plan->combinations; row < plan->combinations + plan->count; row++) {
        char text[QUANTITY_TEXT];
        fputs(row->measured.failed ? "\n<tr class='failed'><td>" : "\n<tr><td>", out);
        markup_text(row->label, out);
        for (const summary_column *column = columns; column->heading; column++)
            fprintf(out, "<td>%s", summary_cell(column, plan, row, text));
    }
    fputs("\n</table><p>" NOISE_LEGEND "</p></section>\n", out);
}

/* Takes over `facts`. */
static void print_facts(json_t *facts, FILE *out)
{
    const char *name;
    json_t *value;
    json_object_foreach(facts, name, value)
    {
        if (json_is_null(value))
            continue;
        fprintf(out, "<b>%s</b> ", name);
        if (json_is_string(value))
            markup_text(json_string_value(value), out);
        else
            fprintf(out, "%lld", json_integer_value(value));
        fputs(" &ensp;", out);
    }
    fputs("<br>\n", out);
    json_decref(facts);
}

void study_print_page(const study_plan *plan, FILE *out)
{
    print_heading(plan, out);
    fputs("<main>\n", out);
    print_failures(plan, out);
    print_table(plan, out);
    curves_print(plan, out);
    for (const metric *figure = metrics; figure->column; figure++)
        if (figure->title)
            plot_print(figure, plan, out);
    fputs("</main>\n<footer>\n", out);
    print_facts(describe_machine(), out);
    if (first_success(plan))
        print_facts(describe_build(first_success(plan)), out);
    print_facts(json_pack("{s:o}", "date", describe_date()), out);
    fputs("</footer>\n</html>\n", out);
}
