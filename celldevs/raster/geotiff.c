#include "celldevs/raster/geotiff.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "celldevs/raster/dataset.h"

struct cw_geotiff {
    cw_gdal gdal;
    GDALDatasetH dataset;
};

bool cw_geotiff_available(cw_error *error)
{
    cw_gdal gdal;
    return cw_gdal_load(&gdal, error);
}

static bool check_errors(const cw_geotiff *geotiff, bool ok, cw_error *error)
{
    const char *complaint = cw_gdal_end_capture(&geotiff->gdal);
    return (ok && !*complaint) || cw_error_set(error, "cannot write the GeoTIFF: %s", complaint);
}

static void describe(const cw_geotiff *geotiff, const cw_geotiff_layout *layout)
{
    const cw_gdal *gdal = &geotiff->gdal;
    double transform[6];
    if (layout->like && gdal->GDALGetGeoTransform(layout->like->dataset, transform) == CE_None)
        gdal->GDALSetGeoTransform(geotiff->dataset, transform);
    if (layout->like && layout->like->system)
        gdal->GDALSetSpatialRef(geotiff->dataset, layout->like->system);
    for (uint32_t i = 0; i < layout->band_count; i++)
        gdal->GDALSetRasterNoDataValue(gdal->GDALGetRasterBand(geotiff->dataset, (int)i + 1), NAN);
}

static bool create_dataset(cw_geotiff *geotiff, const char *path, const cw_geotiff_layout *layout, cw_error *error)
{
    if (layout->rows > INT_MAX || layout->columns > INT_MAX)
        return cw_error_set(error, "a GeoTIFF has at most %d rows and columns", INT_MAX);
    const cw_gdal *gdal = &geotiff->gdal;
    char *options[] = {"COMPRESS=DEFLATE", "ZLEVEL=1", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER", NULL};
    cw_gdal_capture_errors(gdal);
    geotiff->dataset = gdal->GDALCreate(gdal->GDALGetDriverByName("GTiff"), path, (int)layout->columns,
                                        (int)layout->rows, (int)layout->band_count, GDT_Float64, options);
    if (geotiff->dataset)
        describe(geotiff, layout);
    return check_errors(geotiff, geotiff->dataset != NULL, error);
}

cw_geotiff *cw_geotiff_create(const char *path, const cw_geotiff_layout *layout, cw_error *error)
{
    cw_geotiff *geotiff = calloc(1, sizeof *geotiff);
    if (!geotiff)
        cw_error_set(error, "out of memory");
    else if (cw_gdal_load(&geotiff->gdal, error) && create_dataset(geotiff, path, layout, error))
        return geotiff;
    cw_geotiff_close(geotiff, error);
    return NULL;
}

void cw_geotiff_name_band(cw_geotiff *geotiff, uint32_t band, const char *name)
{
    geotiff->gdal.GDALSetDescription(geotiff->gdal.GDALGetRasterBand(geotiff->dataset, (int)band + 1), name);
}

bool cw_geotiff_write(cw_geotiff *geotiff, uint32_t band, cw_raster_window window, const double *values,
                      cw_error *error)
{
    const cw_gdal *gdal = &geotiff->gdal;
    const int rows = (int)window.rows, columns = (int)window.columns;
    cw_gdal_capture_errors(gdal);
    const CPLErr result =
        gdal->GDALRasterIO(gdal->GDALGetRasterBand(geotiff->dataset, (int)band + 1), GF_Write, (int)window.column,
                           (int)window.row, columns, rows, (double *)values, columns, rows, GDT_Float64, 0, 0);
    gdal->GDALFlushCache(geotiff->dataset);
    return check_errors(geotiff, result == CE_None, error);
}

bool cw_geotiff_close(cw_geotiff *geotiff, cw_error *error)
{
    bool ok = true;
    if (geotiff && geotiff->dataset) {
        cw_gdal_capture_errors(&geotiff->gdal);
        geotiff->gdal.GDALClose(geotiff->dataset);
        ok = check_errors(geotiff, true, error);
    }
    free(geotiff);
    return ok;
}
