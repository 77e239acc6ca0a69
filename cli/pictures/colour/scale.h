/* The colour of each value. */
#ifndef CLI_PICTURES_COLOUR_SCALE_H
#define CLI_PICTURES_COLOUR_SCALE_H

#include "cli/pictures/colour/census.h"
#include "cli/pictures/colour/ramp.h"

typedef enum { SCALE_AUTO, SCALE_LINEAR, SCALE_LOG, SCALE_DISTINCT, SCALE_PALETTE } scale_kind;

/* What the user asked for. A palette comes with the census. */
typedef struct {
    ramp_kind ramp;
    scale_kind kind;
    bool has_range;
    double low, high;
} scale_wishes;

/* An index into a scale's colours. The background is zero, or with a palette all that it does not cover. */
typedef uint16_t shade;
enum { SHADE_UNDEFINED, SHADE_BACKGROUND, SHADE_FIRST, RAMP_SHADES = 200 };

typedef struct {
    const census *values;
    scale_kind kind;
    double low, high;
    bool zero_is_background;
    size_t colour_count;
    rgb colours[SHADE_FIRST + CW_MAX_PALETTE_RANGES];
} colour_scale;

/* The census must outlive the scale. */
void scale_choose(colour_scale *scale, const census *values, const scale_wishes *wishes);
/* From 0 at `low` to 1 at `high`, on a linear or logarithmic scale. */
double scale_position(const colour_scale *scale, double value);
shade scale_shade(const colour_scale *scale, double value);
void scale_shades(const colour_scale *scale, const double *values, size_t count, shade *shades);

#endif
