/* A raster's coordinate system in the terms of the CF conventions. */
#ifndef CELLDEVS_RASTER_GRID_MAPPING_H
#define CELLDEVS_RASTER_GRID_MAPPING_H

#include "celldevs/raster/raster.h"

typedef struct {
    const char *name;
    size_t count;
    double values[2];
} cw_mapping_parameter;

typedef struct {
    char *wkt;                          /* the caller frees it */
    const char *name;                   /* NULL for a projection that only the WKT describes */
    cw_mapping_parameter parameters[9]; /* ended by one with no name */
} cw_grid_mapping;

/* False if the raster names no system. */
bool cw_raster_grid_mapping(const cw_raster *raster, cw_grid_mapping *mapping);

#endif
