/* Stands in for the files that speak to GDAL, in a build without it: nothing can be opened, so the rest is never
 * called. */
#include "celldevs/raster/geotiff.h"
#include "celldevs/raster/globe.h"
#include "celldevs/raster/grid_mapping.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
/* NOLINTBEGIN(misc-unused-parameters,readability-non-const-parameter) */

bool cw_geotiff_available(cw_error *error)
{
    return cw_error_set(error, "this cellwarp was built without GDAL, so it cannot read or write rasters; "
                               "install GDAL (libgdal-dev on Debian), then configure and build again");
}

cw_raster *cw_raster_open(const cw_raster_source *source, cw_error *error)
{
    cw_geotiff_available(error);
    return NULL;
}

void cw_raster_close(cw_raster *raster)
{
}

const cw_placement *cw_raster_placement(const cw_raster *raster)
{
    return NULL;
}

cw_unit cw_raster_unit(const cw_raster *raster)
{
    return (cw_unit){0};
}

const char *cw_raster_sidecar_after(const cw_raster *raster, const char *previous)
{
    return NULL;
}

bool cw_raster_systems_agree(const cw_raster *a, const cw_raster *b)
{
    return false;
}

bool cw_raster_read(cw_raster *raster, cw_raster_window window, double *values, cw_error *error)
{
    return cw_geotiff_available(error);
}

void cw_raster_forget(cw_raster *raster)
{
}

bool cw_raster_footprint(const cw_raster *raster, double x, double y, cw_footprint *footprint)
{
    return false;
}

bool cw_raster_project(const cw_raster *raster, double longitude, double latitude, double *x, double *y)
{
    return false;
}

bool cw_raster_grid_mapping(const cw_raster *raster, cw_grid_mapping *mapping)
{
    return false;
}

cw_geotiff *cw_geotiff_create(const char *path, const cw_geotiff_layout *layout, cw_error *error)
{
    cw_geotiff_available(error);
    return NULL;
}

void cw_geotiff_name_band(cw_geotiff *geotiff, uint32_t band, const char *name)
{
}

bool cw_geotiff_write(cw_geotiff *geotiff, uint32_t band, cw_raster_window window, const double *values,
                      cw_error *error)
{
    return cw_geotiff_available(error);
}

bool cw_geotiff_close(cw_geotiff *geotiff, cw_error *error)
{
    return true;
}

/* NOLINTEND(misc-unused-parameters,readability-non-const-parameter) */
