/* What the legend of a colour scale says, for pictures and pages alike. */
#ifndef CLI_PICTURES_COLOUR_LEGEND_H
#define CLI_PICTURES_COLOUR_LEGEND_H

#include "cli/pictures/colour/scale.h"

enum { LABEL_TEXT = 48, MOST_TICKS = 12, MOST_SWATCHES = 24 };

typedef struct {
    /* Along a bar of the RAMP_SHADES; a scale with no ticks has no bar. */
    size_t tick_count;
    struct {
        char label[LABEL_TEXT];
        double position;
    } ticks[MOST_TICKS];
    size_t swatch_count;
    struct {
        char label[LABEL_TEXT];
        shade shade;
    } swatches[MOST_SWATCHES];
} legend;

void legend_compose(legend *self, const colour_scale *scale);

#endif
