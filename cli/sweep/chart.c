#include "cli/sweep/chart.h"

#include <math.h>

#include "cli/markup.h"

enum { WIDTH = 560, HEIGHT = 300, LEFT = 62, RIGHT = 18, TOP = 10, BOTTOM = 40, TICKS = 6 };

typedef struct {
    double low, high, step;
} axis;

typedef struct {
    axis time, value;
    double unit_ns;
    FILE *out;
} chart;

/* The mean, or with a `side` of 1 or -1 an edge of its band. */
static double value_at(const curve *line, size_t time, int side)
{
    const moments *values = mean_series_at(line->means, line->track, time) + line->column;
    return moments_mean(values) + (values->count > 1 ? side * moments_margin(values) : 0);
}

curve_range curve_range_of(const curve *line)
{
    curve_range range = {NAN, NAN};
    for (size_t time = 0; time < line->means->times; time++)
        range = (curve_range){fmin(range.least, value_at(line, time, 0)), fmax(range.most, value_at(line, time, 0))};
    return range;
}

static axis value_axis(const curve *curves, size_t count)
{
    double low = INFINITY, high = -INFINITY;
    for (const curve *line = curves; line < curves + count; line++) {
        const bool stays_positive = curve_range_of(line).least >= 0;
        for (size_t time = 0; time < line->means->times; time++) {
            const double lower = value_at(line, time, -1), upper = value_at(line, time, 1);
            if (fabs(lower) < 1e300 && fabs(upper) < 1e300) {
                low = fmin(low, stays_positive ? fmax(lower, 0) : lower);
                high = fmax(high, upper);
            }
        }
    }
    if (!(high - low > 1e-12 * fabs(high))) {
        low = isfinite(low) ? low - fmax(1, fabs(low)) : 0;
        high = isfinite(high) ? high + fmax(1, fabs(high)) : 1;
    }
    const double step = cw_tick_step((high - low) / TICKS);
    return (axis){floor(low / step) * step, ceil(high / step) * step, step};
}

static double x_of(const chart *self, double time)
{
    return LEFT + (WIDTH - LEFT - RIGHT) * time / self->time.high;
}

static double y_of(const chart *self, double value)
{
    const double share = (value - self->value.low) / (self->value.high - self->value.low);
    return HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * fmax(0, fmin(1, share));
}

static void print_axes(const chart *self, const char *unit)
{
    for (long tick = 0; tick <= lround((self->value.high - self->value.low) / self->value.step); tick++) {
        const double value = (round(self->value.low / self->value.step) + (double)tick) * self->value.step + 0;
        fprintf(self->out, "<path class='grid' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>%.9g</text>\n",
                LEFT, y_of(self, value), WIDTH - RIGHT, LEFT - 6, y_of(self, value) + 4, value);
    }
    for (long tick = 0; (double)tick * self->time.step <= self->time.high * (1 + 1e-9); tick++) {
        const double time = (double)tick * self->time.step;
        fprintf(self->out, "<path class='grid' d='M%.1f %dv5'/><text x='%.1f' y='%d' text-anchor='middle'>%g</text>\n",
                x_of(self, time), HEIGHT - BOTTOM, x_of(self, time), HEIGHT - BOTTOM + 18, time);
    }
    fprintf(self->out, "<text x='%d' y='%d' text-anchor='middle'>time (%s)</text>\n", (WIDTH + LEFT - RIGHT) / 2,
            HEIGHT - 4, unit);
}

/* The lower edge of a band runs backward, to close it. */
static void print_points(const chart *self, const curve *line, int side)
{
    for (size_t i = 0; i < line->means->times; i++) {
        const size_t time = side < 0 ? line->means->times - 1 - i : i;
        const double value = value_at(line, time, side);
        if (!isnan(value))
            fprintf(self->out, "%.1f,%.1f ", x_of(self, (double)mean_series_time(line->means, time) / self->unit_ns),
                    y_of(self, value));
    }
}

static void print_curve(const chart *self, const curve *line)
{
    fprintf(self->out, "<polygon class='band' fill='#%06x' points='", line->colour);
    print_points(self, line, 1);
    print_points(self, line, -1);
    fprintf(self->out, "'/>\n<polyline class='curve' stroke='#%06x' points='", line->colour);
    print_points(self, line, 0);
    fputs("'/>\n", self->out);
}

void chart_print(const char *title, const curve *curves, size_t count, FILE *out)
{
    const int64_t end_ns = curves->means->survey->end_ns;
    const cw_time_unit unit = cw_time_unit_for((double)end_ns / CW_SECOND);
    const double unit_ns = unit.seconds * CW_SECOND, end = end_ns ? (double)end_ns / unit_ns : 1;
    const chart self = {{0, end, cw_tick_step(end / (TICKS + 2))}, value_axis(curves, count), unit_ns, out};
    fputs("<figure><figcaption>", out);
    markup_text(title, out);
    fprintf(out, "</figcaption>\n<svg role='img' viewBox='0 0 %d %d'>\n", WIDTH, HEIGHT);
    print_axes(&self, unit.name);
    for (const curve *line = curves; line < curves + count; line++)
        print_curve(&self, line);
    fputs("</svg>\n<p class='key'>", out);
    for (const curve *line = curves; line < curves + count && *line->label; line++) {
        fprintf(out, "<span><i style='background:#%06x'></i>", line->colour);
        markup_text(line->label, out);
        fputs("</span> ", out);
    }
    fputs("</p></figure>\n", out);
}
