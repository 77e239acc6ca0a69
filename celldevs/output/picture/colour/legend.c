#include "celldevs/output/picture/colour/legend.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define TICK_CLEARANCE 0.07 /* of the bar's length, between an end's label and the next */

enum { INNER_TICKS = 6, MOST_RANGES_SHOWN = MOST_SWATCHES - 2 };

cw_time_unit cw_time_unit_for(double seconds)
{
    if (seconds >= 1800)
        return seconds > 10 * 86400 ? (cw_time_unit){86400, "d"} : (cw_time_unit){3600, "h"};
    return seconds >= 120 ? (cw_time_unit){60, "min"} : (cw_time_unit){1, "s"};
}

static cw_time_unit unit_of(const cw_histogram *values)
{
    return values->is_time ? cw_time_unit_for(values->most) : (cw_time_unit){1, ""};
}

/* Large whole numbers read better in full than with an exponent. */
static void write_number(char label[LABEL_TEXT], const cw_histogram *values, double value, int digits)
{
    const cw_time_unit shown = unit_of(values);
    value /= shown.seconds;
    const bool in_full = fabs(value) >= pow(10, digits) && fabs(value) < 1e10;
    snprintf(label, LABEL_TEXT, in_full ? "%.*f%s%s" : "%.*g%s%s", in_full ? 0 : digits, value, *shown.name ? " " : "",
             shown.name);
}

static char *add_swatch(cw_legend *self, cw_shade colour)
{
    self->swatches[self->swatch_count].shade = colour;
    return self->swatches[self->swatch_count++].label;
}

static void add_ranges(cw_legend *self, const cw_histogram *values)
{
    const cw_palette *palette = values->palette;
    size_t used = 0;
    for (size_t i = 0; i < palette->count; i++)
        used += values->range_used[i];
    const size_t stride = (used + MOST_RANGES_SHOWN - 1) / MOST_RANGES_SHOWN;
    for (size_t i = 0, seen = 0; i < palette->count; i++) {
        if (!values->range_used[i] || seen++ % stride)
            continue;
        const cw_palette_range *range = &palette->ranges[i];
        char *label = add_swatch(self, (cw_shade)(SHADE_FIRST + i));
        if (range->name)
            snprintf(label, LABEL_TEXT, "%s", range->name);
        else
            snprintf(label, LABEL_TEXT, "%g to %g", range->low, range->high);
    }
    if (values->range_used[palette->count])
        snprintf(add_swatch(self, SHADE_BACKGROUND), LABEL_TEXT, "other");
}

/* Six, or as many as it takes to tell the values apart. */
static int distinct_digits(const cw_histogram *values)
{
    int digits = 6;
    for (size_t i = 1; i < values->distinct_count && digits < DBL_DECIMAL_DIG;) {
        char before[LABEL_TEXT], after[LABEL_TEXT];
        write_number(before, values, values->distinct[i - 1], digits);
        write_number(after, values, values->distinct[i], digits);
        const bool look_alike = !strcmp(before, after);
        digits += look_alike;
        i = look_alike ? 1 : i + 1;
    }
    return digits;
}

/* Enough to tell the ticks apart when the range is narrow. */
static int tick_digits(const cw_colour_scale *scale)
{
    const double ratio = fmax(fabs(scale->low), fabs(scale->high)) / (scale->high - scale->low);
    return ratio > 1 && isfinite(ratio) ? 4 + (int)log10(ratio) : 4;
}

static void add_tick(cw_legend *self, const cw_colour_scale *scale, double value)
{
    self->ticks[self->tick_count].position = cw_scale_position(scale, value);
    write_number(self->ticks[self->tick_count++].label, scale->values, value, tick_digits(scale));
}

static void add_inner_tick(cw_legend *self, const cw_colour_scale *scale, double value)
{
    const double position = cw_scale_position(scale, value);
    if (position > TICK_CLEARANCE && position < 1 - TICK_CLEARANCE)
        add_tick(self, scale, value);
}

double cw_tick_step(double least)
{
    const double power = pow(10, floor(log10(least))), leading = least / power;
    return power * (leading > 5 ? 10 : leading > 2 ? 5 : leading > 1 ? 2 : 1);
}

static void add_ticks(cw_legend *self, const cw_colour_scale *scale)
{
    const bool by_decades = scale->kind == SCALE_LOG && scale->high > 10 * scale->low;
    const double size = unit_of(scale->values).seconds;
    const double low = by_decades ? log10(scale->low / size) : scale->low / size,
                 high = by_decades ? log10(scale->high / size) : scale->high / size;
    const double least_step = high / INNER_TICKS - low / INNER_TICKS;
    add_tick(self, scale, scale->low);
    if (!(least_step > 0))
        return;
    const double step = by_decades ? ceil(least_step) : cw_tick_step(least_step);
    for (int k = 0; k <= INNER_TICKS && step > 0; k++) {
        const double at = (ceil(low / step) + k) * step;
        add_inner_tick(self, scale, size * (by_decades ? pow(10, at) : at));
    }
    add_tick(self, scale, scale->high);
}

void cw_legend_compose(cw_legend *self, const cw_colour_scale *scale)
{
    const cw_histogram *values = scale->values;
    self->tick_count = self->swatch_count = 0;
    if (scale->kind == SCALE_PALETTE) {
        add_ranges(self, values);
    } else if (scale->kind == SCALE_DISTINCT) {
        const int digits = distinct_digits(values);
        for (const double *each = values->distinct; each < values->distinct + values->distinct_count; each++)
            write_number(add_swatch(self, cw_scale_shade(scale, *each)), values, *each, digits);
    } else {
        add_ticks(self, scale);
        if (scale->zero_is_background)
            write_number(add_swatch(self, SHADE_BACKGROUND), values, 0, 1);
    }
    if (values->has_undefined)
        snprintf(add_swatch(self, SHADE_UNDEFINED), LABEL_TEXT, "?");
}
