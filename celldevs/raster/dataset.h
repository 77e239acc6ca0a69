/* What a raster is to GDAL. */
#ifndef CELLDEVS_RASTER_DATASET_H
#define CELLDEVS_RASTER_DATASET_H

#include "celldevs/raster/gdal_library.h"
#include "celldevs/raster/raster.h"

struct cw_raster {
    cw_gdal gdal;
    const char *path;
    GDALDatasetH dataset;
    OGRSpatialReferenceH system; /* or NULL */
    cw_placement placement;
    int64_t cached_row; /* the top of the last window read */
};

#endif
