#include "cli/lab/study/curves.h"

#include <math.h>
#include <string.h>

#include "cli/lab/study/noise.h"
#include "cli/markup.h"

enum { LEFT = 48, TOP = 12, WIDTH = 470, HEIGHT = 280, RIGHT = 22, BOTTOM = 40, COLOURS = 8, MOST_TICKS = 9 };

const char curves_style[] =
    ".curve path, .bound { fill: none; stroke: currentColor; stroke-width: 2 } .bound { stroke-dasharray: 6 4 }\n"
    ".curve circle { stroke: currentColor; stroke-width: 2 } .curve .noise { fill: var(--card) }\n"
    ".curve { fill: currentColor } .again path { stroke-dasharray: 2 3 }\n"
    ".key { list-style: none; padding: 0; margin: 6px 0 0; font-size: 13px; columns: 220px }\n"
    ".key svg { width: 28px; margin-right: 6px; vertical-align: middle }\n"
    ".k0 { color: #3f8fd2 } .k1 { color: #e8871e } .k2 { color: #2fa37c } .k3 { color: #b865a8 }\n"
    ".k4 { color: #b3a018 } .k5 { color: #d9534f } .k6 { color: #7a70d6 } .k7 { color: #8d7b68 }\n";

/* Both axes are logarithmic, as lock step can be a hundred times slower than one rank. */
typedef struct {
    const study_plan *plan;
    const metric *figure;
    bool emulated;
    double most_processors, low, high; /* as powers of two */
    FILE *out;
} chart;

static double x_of(const chart *self, double processors)
{
    return LEFT + WIDTH * log2(processors) / self->most_processors;
}

static double y_of(const chart *self, double speed_up)
{
    return TOP + HEIGHT * (self->high - log2(speed_up)) / (self->high - self->low);
}

static bool is_shown(const chart *self, const combination *row)
{
    return self->emulated == (row->values[AXIS_EMULATE] != NULL) && strcmp(row->values[AXIS_SYNC], "sequential") != 0 &&
           metric_spread(self->figure, self->plan, row).median > 0;
}

static bool share_a_curve(const combination *a, const combination *b)
{
    return !strcmp(a->variant, b->variant);
}

/* The first row on the fewest processors above `passed`, of one curve or with NULL of any. */
static const combination *next_point(const chart *self, const combination *curve, uint32_t passed)
{
    const combination *found = NULL;
    for (const combination *row = self->plan->combinations; row < self->plan->combinations + self->plan->count; row++)
        if ((!curve || share_a_curve(row, curve)) && combination_processors(row) > passed &&
            (!found || combination_processors(row) < combination_processors(found)) && is_shown(self, row))
            found = row;
    return found;
}

// NOLINTBEGIN(bugprone-macro-parentheses): it declares `row`
#define FOR_EACH_POINT(row, self, curve)                                                                               \
    for (const combination *row = next_point(self, curve, 0); (row);                                                   \
         (row) = next_point(self, curve, combination_processors(row)))
// NOLINTEND(bugprone-macro-parentheses)

/* Combinations may cut the model differently, so it is the greatest of theirs. */
static double bound_at(const chart *self, uint32_t processors)
{
    double bound = processors == 1 ? 1 : NAN;
    for (const combination *row = self->plan->combinations; row < self->plan->combinations + self->plan->count; row++)
        if (combination_processors(row) == processors && is_shown(self, row))
            bound = fmax(bound, metric_spread(metric_named("speedup_bound"), self->plan, row).median);
    return bound;
}

static void print_axes(const chart *self)
{
    const int stride = (int)ceil((self->high - self->low) / MOST_TICKS);
    for (int power = (int)self->low; power <= (int)self->high; power++) {
        if (power % stride)
            continue;
        const double y = y_of(self, exp2(power));
        fprintf(self->out, "<path class='%s' d='M%d %.1fh%d'/><text class='end' x='%d' y='%.1f'>%s%.0f</text>\n",
                power ? "grid" : "unity", LEFT, y, WIDTH, LEFT - 8, y + 4, power < 0 ? "1/" : "",
                exp2(fabs((double)power)));
    }
    double labelled = -INFINITY;
    FOR_EACH_POINT(row, self, NULL)
    {
        const double x = x_of(self, combination_processors(row));
        fprintf(self->out, "<path class='grid' d='M%.1f %dv%d'/>", x, TOP, HEIGHT);
        if (x - labelled >= 28)
            fprintf(self->out, "<text class='tick' x='%.1f' y='%d'>%u</text>\n", labelled = x, TOP + HEIGHT + 16,
                    combination_processors(row));
    }
    fprintf(self->out, "<text class='tick' x='%d' y='%d'>%s</text>\n", LEFT + WIDTH / 2, TOP + HEIGHT + 34,
            self->emulated ? "emulated LPs" : "ranks");
}

static void print_bound(const chart *self)
{
    fprintf(self->out, "<path class='bound' d='M%d %.1f", LEFT, y_of(self, 1));
    FOR_EACH_POINT(row, self, NULL)
    {
        const double bound = bound_at(self, combination_processors(row));
        if (bound > 0)
            fprintf(self->out, "L%.1f %.1f", x_of(self, combination_processors(row)), y_of(self, bound));
    }
    fputs("'/>\n", self->out);
}

static void open_curve(size_t index, FILE *out)
{
    fprintf(out, "<g class='curve k%zu%s'>", index % COLOURS, index / COLOURS % 2 ? " again" : "");
}

static void print_curve(const chart *self, const combination *curve, size_t index)
{
    open_curve(index, self->out);
    fputs("<path d='", self->out);
    char verb = 'M', text[QUANTITY_TEXT];
    FOR_EACH_POINT(row, self, curve)
    {
        fprintf(self->out, "%c%.1f %.1f", verb, x_of(self, combination_processors(row)),
                y_of(self, metric_spread(self->figure, self->plan, row).median));
        verb = 'L';
    }
    fputs("'/>", self->out);
    FOR_EACH_POINT(row, self, curve)
    {
        const spread range = metric_spread(self->figure, self->plan, row);
        const double x = x_of(self, combination_processors(row));
        const bool noisy = is_like_sequential(self->figure, self->plan, row) || tied_with(self->plan, row);
        fprintf(self->out, "<path d='M%.1f %.1fV%.1f'/><circle%s cx='%.1f' cy='%.1f' r='3.5'><title>", x,
                y_of(self, range.least), y_of(self, range.most), noisy ? " class='noise'" : "", x,
                y_of(self, range.median));
        markup_text(row->label, self->out);
        fprintf(self->out, ": %s</title></circle>", quantity_format(range.median, UNIT_SPEED_UP, text));
    }
    fputs("</g>\n", self->out);
}

static void print_key(const chart *self, const combination *curve, size_t index)
{
    fputs("<li><svg viewBox='0 0 28 12'>", self->out);
    open_curve(index, self->out);
    fputs("<path d='M0 6h28'/><circle cx='14' cy='6' r='3.5'/></g></svg>", self->out);
    markup_text(curve->variant, self->out);
}

static void for_each_curve(const chart *self, void (*print)(const chart *, const combination *, size_t))
{
    size_t index = 0;
    for (const combination *row = self->plan->combinations; row < self->plan->combinations + self->plan->count; row++)
        if (is_shown(self, row) && next_point(self, row, 0) == row)
            print(self, row, index++);
}

static void print_chart(chart self)
{
    for (const combination *row = self.plan->combinations; row < self.plan->combinations + self.plan->count; row++) {
        if (!is_shown(&self, row))
            continue;
        const spread range = metric_spread(self.figure, self.plan, row);
        const double bound = metric_spread(metric_named("speedup_bound"), self.plan, row).median;
        self.most_processors = fmax(self.most_processors, log2(combination_processors(row)));
        self.low = fmin(self.low, floor(log2(fmin(range.least, bound))));
        self.high = fmax(self.high, ceil(log2(fmax(range.most, bound))));
    }
    if (self.most_processors <= 0)
        return;
    const char *title = self.emulated ? "Projected speed-up over emulated LPs" : "Speed-up over ranks";
    fprintf(self.out,
            "<figure id='curves_%s'><h2>%s</h2><p>%s A hollow point is within the noise of the sequential run, or of "
            "the fastest on as many processors.</p>\n<svg role='img' aria-label='%s' viewBox='0 0 %d %d'>\n",
            self.emulated ? "emulated" : "ranks", title,
            self.emulated ? "A projection, not a measurement." : "Over the sequential run, without start-up.", title,
            LEFT + WIDTH + RIGHT, TOP + HEIGHT + BOTTOM);
    print_axes(&self);
    print_bound(&self);
    for_each_curve(&self, print_curve);
    fputs("</svg><ul class='key'><li><svg viewBox='0 0 28 12'><path class='bound' d='M0 6h28'/></svg>bound of the "
          "critical path",
          self.out);
    for_each_curve(&self, print_key);
    fputs("</ul></figure>\n", self.out);
}

void curves_print(const study_plan *plan, FILE *out)
{
    print_chart((chart){.plan = plan, .figure = metric_named("speedup_algorithm"), .high = 1, .out = out});
    print_chart(
        (chart){.plan = plan, .figure = metric_named("speedup_projected"), .emulated = true, .high = 1, .out = out});
}
