/* One raster file, read a window at a time. Only the files that include dataset.h speak to GDAL; without_gdal.c stands
 * in for them where it is missing. */
#ifndef CELLDEVS_RASTER_RASTER_H
#define CELLDEVS_RASTER_RASTER_H

#include <cellwarp/celldevs.h>

#include "celldevs/raster/placement.h"
#include "celldevs/raster/source.h"

/* Without -dstnodata, gdalwarp fills what lies outside the old map with zeros. */
#define CW_GDALWARP "gdalwarp -ot Float32 -dstnodata -9999"

cw_raster *cw_raster_open(const cw_raster_source *source, cw_error *error);
void cw_raster_close(cw_raster *raster);
const cw_placement *cw_raster_placement(const cw_raster *raster);
cw_unit cw_raster_unit(const cw_raster *raster);
/* The path of the sidecar after `previous`, or with NULL the first; NULL past the last. */
const char *cw_raster_sidecar_after(const cw_raster *raster, const char *previous);
/* Row-major, with NaN for no data. */
bool cw_raster_read(cw_raster *raster, cw_raster_window window, double *values, cw_error *error);
/* Frees what has been cached of the file, unless the source keeps its cells and they are not too many. */
void cw_raster_forget(cw_raster *raster);

#endif
