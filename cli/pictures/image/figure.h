/* A picture of cells: the map, with a title and the time above it and a legend beside it. */
#ifndef CLI_PICTURES_IMAGE_FIGURE_H
#define CLI_PICTURES_IMAGE_FIGURE_H

#include "cli/pictures/colour/scale.h"
#include "cli/pictures/image/canvas.h"

/* All that it points to must outlive the figure. */
typedef struct {
    const char *title; /* NULL for the bare map */
    int rows, columns;
    int side; /* the pixels that a small map's longer side may grow to */
    const colour_scale *scale;
    const uint8_t *light; /* optional, from relief_light */
} figure_design;

typedef struct {
    figure_design design;
    canvas image;
    rectangle map;
    shade *row_shades;
    shade *drawn; /* of each cell on the canvas, once `has_cells` */
    bool has_cells;
} figure;

/* Draws all but the cells and the time. Call figure_release even if this fails. */
bool figure_begin(figure *self, const figure_design *design, cw_error *error);
/* Paints only the cells that differ from the last call's. */
void figure_draw(figure *self, const double *values, int64_t ns);
void figure_release(figure *self);

#endif
