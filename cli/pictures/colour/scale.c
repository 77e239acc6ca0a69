#include "cli/pictures/colour/scale.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "cli/pictures/same_value.h"

#define LONG_TAIL 20      /* times the median that the greatest value must be for a logarithmic scale */
#define WIDEST_RATIO 1e4  /* between the ends of a logarithmic scale that nobody asked for */
#define FAINT_SHARE 0.02  /* of the values, which may lie under the low end of a logarithmic scale */
#define CLEAR_CONTRAST 60 /* in the sum of the differences in red, green and blue */

static const rgb background = {246, 244, 238};

static void use_palette(colour_scale *scale, const cw_palette *palette)
{
    scale->kind = SCALE_PALETTE;
    for (const cw_palette_range *range = palette->ranges; range < palette->ranges + palette->count; range++)
        scale->colours[scale->colour_count++] = (rgb){range->rgb[0], range->rgb[1], range->rgb[2]};
}

static void use_distinct(colour_scale *scale, ramp_kind ramp)
{
    const census *values = scale->values;
    const size_t steps = values->distinct_count - values->has_zero;
    scale->kind = SCALE_DISTINCT;
    scale->zero_is_background = values->has_zero;
    for (size_t i = 0, step = 0; i < values->distinct_count; i++) {
        const double along = steps > 1 ? (double)step / (double)(steps - 1) : 0.85;
        scale->colours[scale->colour_count++] = values->distinct[i] == 0 ? background : ramp_colour(ramp, along);
        step += values->distinct[i] != 0;
    }
}

static scale_kind fitting_kind(const census *values, const scale_wishes *wishes)
{
    if (wishes->kind != SCALE_AUTO)
        return wishes->kind == SCALE_LOG && !wishes->has_range && values->most <= 0 ? SCALE_LINEAR : wishes->kind;
    const bool long_tail = values->least > 0 && values->most > LONG_TAIL * census_quantile(values, 0.5);
    return long_tail && !wishes->has_range ? SCALE_LOG : SCALE_LINEAR;
}

static void fit_range(colour_scale *scale, const scale_wishes *wishes)
{
    const census *values = scale->values;
    scale->low = values->least;
    scale->high = values->most;
    if (wishes->has_range) {
        scale->low = wishes->low;
        scale->high = wishes->high;
    } else if (scale->kind == SCALE_LOG) {
        const double faintest = wishes->kind == SCALE_LOG ? DBL_TRUE_MIN : values->most / WIDEST_RATIO;
        scale->low = fmax(fmax(values->least, faintest), fmin(census_quantile(values, FAINT_SHARE), values->most));
    }
}

static void use_ramp(colour_scale *scale, const scale_wishes *wishes)
{
    scale->kind = fitting_kind(scale->values, wishes);
    fit_range(scale, wishes);
    /* Zero at an end of the scale mostly means that nothing is there: unburnt, dry, empty. */
    scale->zero_is_background = scale->values->has_zero && (scale->low >= 0 || scale->high <= 0);
    for (int step = 0; step < RAMP_SHADES; step++)
        scale->colours[scale->colour_count++] = ramp_colour(wishes->ramp, step / (RAMP_SHADES - 1.0));
}

static int contrast_with_scale(const colour_scale *scale, rgb colour)
{
    int least = INT_MAX;
    for (const rgb *each = scale->colours + SHADE_BACKGROUND; each < scale->colours + scale->colour_count; each++) {
        const int contrast =
            abs(each->red - colour.red) + abs(each->green - colour.green) + abs(each->blue - colour.blue);
        least = contrast < least ? contrast : least;
    }
    return least;
}

static rgb colour_apart(const colour_scale *scale)
{
    static const rgb candidates[] = {{150, 160, 170}, {190, 150, 120}, {255, 90, 220}, {0, 230, 200}};
    size_t chosen = 0;
    while (chosen + 1 < sizeof candidates / sizeof *candidates &&
           contrast_with_scale(scale, candidates[chosen]) < CLEAR_CONTRAST)
        chosen++;
    return candidates[chosen];
}

void scale_choose(colour_scale *scale, const census *values, const scale_wishes *wishes)
{
    *scale = (colour_scale){.values = values, .colour_count = SHADE_FIRST, .colours[SHADE_BACKGROUND] = background};
    if (values->palette)
        use_palette(scale, values->palette);
    else if (values->distinct_count <= FEW_VALUES && wishes->kind == SCALE_AUTO && !wishes->has_range)
        use_distinct(scale, wishes->ramp);
    else
        use_ramp(scale, wishes);
    scale->colours[SHADE_UNDEFINED] = colour_apart(scale);
}

double scale_position(const colour_scale *scale, double value)
{
    if (value >= scale->high || value <= scale->low)
        return value >= scale->high;
    if (scale->kind == SCALE_LOG)
        return (log(value) - log(scale->low)) / (log(scale->high) - log(scale->low));
    /* A long double holds the difference of any two doubles. */
    return (double)(((long double)value - scale->low) / ((long double)scale->high - scale->low));
}

shade scale_shade(const colour_scale *scale, double value)
{
    const census *values = scale->values;
    if (isnan(value))
        return SHADE_UNDEFINED;
    if (value == 0 && scale->zero_is_background)
        return SHADE_BACKGROUND;
    size_t step = 0;
    if (scale->kind == SCALE_PALETTE) {
        step = cw_palette_find(values->palette, value);
        if (step == values->palette->count)
            return SHADE_BACKGROUND;
    } else if (scale->kind == SCALE_DISTINCT) {
        while (step + 1 < values->distinct_count && values->distinct[step] < value)
            step++;
    } else {
        step = (size_t)lround(fmin(scale_position(scale, value), 1) * (RAMP_SHADES - 1));
    }
    return (shade)(SHADE_FIRST + step);
}

void scale_shades(const colour_scale *scale, const double *values, size_t count, shade *shades)
{
    for (size_t i = 0; i < count; i++)
        shades[i] = i > 0 && same_value(values[i], values[i - 1]) ? shades[i - 1] : scale_shade(scale, values[i]);
}
