/* One frame of drawlog's output. */
#ifndef CLI_LOGS_TEXT_FRAME_H
#define CLI_LOGS_TEXT_FRAME_H

#include <stdio.h>

#include "cli/logs/cell_grid.h"

#define WIDEST_COLUMN 100 /* and the most decimals */

typedef struct {
    int width, decimals;
    bool blank_zeros;
} column_format;

/* `values` holds all the cells of the grid, row-major. */
void text_frame_print(const cell_grid *grid, const double *values, const column_format *format, FILE *out);
/* Only the numbers, of a grid of 2 or 3 dimensions. */
void text_frame_print_plane(const cell_grid *grid, const double *values, int64_t plane, const column_format *format,
                            FILE *out);

#endif
