/* Esri ASCII grids, which people edit by hand. GDAL takes a mistyped or missing number for 0, and balks at a byte order
 * mark. */
#ifndef CELLDEVS_RASTER_TEXT_GRID_H
#define CELLDEVS_RASTER_TEXT_GRID_H

#include <cellwarp/kernel.h>

/* Whether there are `cells` numbers, and nothing else, after the header. */
bool cw_text_grid_check(const char *path, int64_t cells, cw_error *error);
/* Fills `plain` with the file's text if it starts with a byte order mark, and else leaves it empty. */
bool cw_text_grid_decode(const char *path, cw_buffer *plain, cw_error *error);

#endif
