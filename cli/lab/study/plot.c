#include "cli/lab/study/plot.h"

#include <cellwarp/output.h>

#include <math.h>
#include <string.h>

#include "cli/lab/study/noise.h"
#include "cli/markup.h"

enum { ROW_HEIGHT = 24, BAR_HEIGHT = 16, BARS_WIDTH = 310, VALUE_WIDTH = 72, AXIS_HEIGHT = 22, COLOURS = 5 };

const char plot_style[] =
    "svg { width: 100%; height: auto; font-size: 12px; fill: currentColor }\n"
    "text { stroke: var(--card); stroke-width: 3px; paint-order: stroke }\n"
    ".end { text-anchor: end } .tick { text-anchor: middle; fill: var(--faint); font-size: 11px }\n"
    ".grid { stroke: var(--line) } .unity { stroke: var(--faint); stroke-dasharray: 4 3 }\n"
    ".range { stroke: currentColor } .run { opacity: .55 } .missing { fill: var(--faint); font-style: italic }\n"
    ".reference { fill: #a9b1bb } .c0 { fill: #6aa5dc } .c1 { fill: #f0a24b } .c2 { fill: #5dbb98 }\n"
    ".c3 { fill: #c98bbd } .c4 { fill: #d6c653 }\n";

typedef struct {
    const metric *figure;
    const study_plan *plan;
    double left, step, limit; /* where zero is drawn; the distance between ticks and the last tick, as values */
    FILE *out;
} plot;

static double x_of(const plot *drawing, double value)
{
    return drawing->left + BARS_WIDTH * value / drawing->limit;
}

/* Five steps reach `most`. */
static double tick_step(double most, metric_unit unit)
{
    if (most <= 0 || (most <= 5 && (unit == UNIT_COUNT || unit == UNIT_BYTES)))
        return 1;
    return cw_tick_step(most / 5);
}

static void print_rule(const plot *drawing, double value, const char *class)
{
    fprintf(drawing->out, "<path class='%s' d='M%.1f 0v%zu'/>", class, x_of(drawing, value),
            drawing->plan->count * ROW_HEIGHT + 2);
}

static void print_axis(const plot *drawing)
{
    for (long tick = 0; tick <= lround(drawing->limit / drawing->step); tick++) {
        const double value = (double)tick * drawing->step;
        char text[QUANTITY_TEXT];
        print_rule(drawing, value, "grid");
        fprintf(drawing->out, "<text class='tick' x='%.1f' y='%zu'>%s</text>\n", x_of(drawing, value),
                drawing->plan->count * ROW_HEIGHT + 16,
                tick ? quantity_format(value, drawing->figure->unit, text) : "0");
    }
    if (drawing->figure->unit == UNIT_SPEED_UP)
        print_rule(drawing, 1, "unity");
}

/* One colour for each number of ranks. */
static size_t colour_of(const study_plan *plan, const combination *row)
{
    size_t index = 0;
    while (index + 1 < json_array_size(plan->ranks) &&
           json_integer_value(json_array_get(plan->ranks, index)) != row->measured.ranks)
        index++;
    return index % COLOURS;
}

static void print_bar(const plot *drawing, const combination *row, const sample *values)
{
    const spread range = metric_spread(drawing->figure, drawing->plan, row);
    char class[16] = "reference", text[QUANTITY_TEXT];
    if (row != drawing->plan->combinations)
        snprintf(class, sizeof class, "c%zu", colour_of(drawing->plan, row));
    fprintf(drawing->out, "<rect class='%s' x='%.1f' y='%d' width='%.1f' height='%d' rx='2'/>", class, drawing->left,
            -BAR_HEIGHT / 2, x_of(drawing, range.median) - drawing->left, BAR_HEIGHT);
    if (range.least < range.most) {
        fprintf(drawing->out, "<path class='range' d='M%.1f 0H%.1f'/>", x_of(drawing, range.least),
                x_of(drawing, range.most));
        for (size_t i = 0; i < values->count; i++)
            fprintf(drawing->out, "<circle class='run' cx='%.1f' r='2.2'/>", x_of(drawing, values->values[i]));
    }
    fprintf(drawing->out, "<text x='%.1f' y='4'>%s%s</text>", x_of(drawing, range.most) + 7,
            noise_mark(drawing->figure, drawing->plan, row),
            quantity_format(range.median, drawing->figure->unit, text));
}

static void print_row(const plot *drawing, size_t index)
{
    const combination *row = &drawing->plan->combinations[index];
    const sample values = metric_sample(drawing->figure, drawing->plan, row);
    fprintf(drawing->out, "<g transform='translate(0 %zu)'><text class='end' x='%.1f' y='4'>",
            index * ROW_HEIGHT + ROW_HEIGHT / 2, drawing->left - 8);
    markup_text(row->label, drawing->out);
    fputs("</text>", drawing->out);
    if (values.count)
        print_bar(drawing, row, &values);
    else
        fprintf(drawing->out, "<text class='missing' x='%.1f' y='4'>%s</text>", drawing->left + 7,
                row->measured.failed ? "failed" : "no figure");
    fputs("</g>\n", drawing->out);
}

void plot_print(const metric *figure, const study_plan *plan, FILE *out)
{
    static const double letter_width = 6.4;
    double most = NAN, longest_label = 0;
    bool compared = false;
    for (const combination *row = plan->combinations; row < plan->combinations + plan->count; row++) {
        most = fmax(most, metric_spread(figure, plan, row).most);
        compared |= row != plan->combinations && metric_sample(figure, plan, row).count;
        longest_label = fmax(longest_label, (double)strlen(row->label));
    }
    if (isnan(most) || (figure->unit == UNIT_SPEED_UP && !compared))
        return;
    const double step = tick_step(most, figure->unit);
    const plot drawing = {figure, plan, 12 + letter_width * longest_label, step, step * fmax(1, ceil(most / step)),
                          out};
    fprintf(out, "<figure id='%s'><h2>%s</h2><p>%s</p>\n<svg role='img' aria-label='%s' viewBox='0 0 %.0f %zu'>\n",
            figure->column, figure->title, figure->explanation, figure->title, drawing.left + BARS_WIDTH + VALUE_WIDTH,
            plan->count * ROW_HEIGHT + AXIS_HEIGHT);
    print_axis(&drawing);
    for (size_t i = 0; i < plan->count; i++)
        print_row(&drawing, i);
    fputs("</svg></figure>\n", out);
}
