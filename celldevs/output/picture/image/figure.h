/* A picture of cells: the map, with a title and the time above it, a legend beside it and a scale bar below. */
#ifndef CELLDEVS_OUTPUT_PICTURE_IMAGE_FIGURE_H
#define CELLDEVS_OUTPUT_PICTURE_IMAGE_FIGURE_H

#include "celldevs/output/picture/colour/scale.h"
#include "celldevs/output/picture/image/canvas.h"

/* All that it points to must outlive the figure. */
typedef struct {
    const char *title; /* NULL for the bare map */
    int rows, columns;
    int side; /* the pixels that a small map's longer side may grow to */
    const cw_colour_scale *scale;
    const uint8_t *light;     /* optional, from cw_relief_light */
    int64_t step;             /* the space's rows and columns for each of the map's */
    double cell_width;        /* metres, for a scale bar; or 0 */
    const cw_marker *markers; /* optional */
    int64_t last_ns;          /* of the pictures, which sets the unit of their times */
} cw_figure_design;

typedef struct {
    cw_figure_design design;
    cw_canvas image;
    cw_rectangle map;
    cw_shade *row_shades;
    cw_shade *drawn; /* of each cell on the canvas, once `has_cells` */
    bool has_cells;
} cw_figure;

/* Draws all but the cells and the time. Call cw_figure_release even if this fails. */
bool cw_figure_begin(cw_figure *self, const cw_figure_design *design, cw_error *error);
/* Paints only the cells that differ from the last call's. CW_NEVER shows no time. */
void cw_figure_draw(cw_figure *self, const double *values, int64_t ns);
void cw_figure_release(cw_figure *self);

#endif
