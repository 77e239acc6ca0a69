/* What is drawn on a map and under it, besides its cells: markers, and a scale bar. */
#ifndef CELLDEVS_OUTPUT_PICTURE_IMAGE_MAP_MARKS_H
#define CELLDEVS_OUTPUT_PICTURE_IMAGE_MAP_MARKS_H

#include <cellwarp/celldevs.h>

#include "celldevs/output/picture/image/canvas.h"

enum { MARKER_KINDS = 4, SCALE_BAR_HEIGHT = 26 };

/* Markers of one name are of one kind, and each kind has its own shape. Returns how many names were found, which are
 * the first that the list has. The list may be NULL. */
size_t cw_marker_names(const cw_marker *markers, const char *names[MARKER_KINDS]);
/* Drawing it again changes nothing. What falls off the canvas is cut. */
void cw_draw_marker(const cw_canvas *target, int x, int y, size_t kind);
/* Under the map's left corner. */
void cw_draw_scale_bar(const cw_canvas *target, cw_rectangle map, double metres_a_pixel, cw_rgb ink);

#endif
