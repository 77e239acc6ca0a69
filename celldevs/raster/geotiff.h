/* Writes a GeoTIFF of doubles, a band of rows at a time. NaN is its no-data value. */
#ifndef CELLDEVS_RASTER_GEOTIFF_H
#define CELLDEVS_RASTER_GEOTIFF_H

#include "celldevs/raster/raster.h"

typedef struct {
    int64_t rows, columns;
    uint32_t band_count;
    const cw_raster *like; /* gives the georeferencing; may be NULL */
} cw_geotiff_layout;

typedef struct cw_geotiff cw_geotiff;

/* Whether GeoTIFFs can be written at all, so that a long run need not end to find out. */
bool cw_geotiff_available(cw_error *error);
cw_geotiff *cw_geotiff_create(const char *path, const cw_geotiff_layout *layout, cw_error *error);
/* Bands count from 0. */
void cw_geotiff_name_band(cw_geotiff *geotiff, uint32_t band, const char *name);
bool cw_geotiff_write(cw_geotiff *geotiff, uint32_t band, cw_raster_window window, const double *values,
                      cw_error *error);
/* Leaves `error` alone unless the last writes fail. NULL is allowed. */
bool cw_geotiff_close(cw_geotiff *geotiff, cw_error *error);

#endif
