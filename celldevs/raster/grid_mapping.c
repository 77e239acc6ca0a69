#include "celldevs/raster/grid_mapping.h"

#include <string.h>

#include "celldevs/raster/dataset.h"

/* CF's name for a parameter, and those of the one or two values in WKT 1. */
typedef struct {
    const char *name, *first, *second;
} parameter_names;

#define PARALLELS                                                                                                      \
    {                                                                                                                  \
        "standard_parallel", SRS_PP_STANDARD_PARALLEL_1, SRS_PP_STANDARD_PARALLEL_2                                    \
    }

static const struct {
    const char *projection, *name;
    parameter_names parameters[4];
} projections[] = {
    {SRS_PT_ALBERS_CONIC_EQUAL_AREA,
     "albers_conical_equal_area",
     {PARALLELS,
      {"longitude_of_central_meridian", .first = SRS_PP_LONGITUDE_OF_CENTER},
      {"latitude_of_projection_origin", .first = SRS_PP_LATITUDE_OF_CENTER}}},
    {SRS_PT_LAMBERT_CONFORMAL_CONIC_2SP,
     "lambert_conformal_conic",
     {PARALLELS,
      {"longitude_of_central_meridian", .first = SRS_PP_CENTRAL_MERIDIAN},
      {"latitude_of_projection_origin", .first = SRS_PP_LATITUDE_OF_ORIGIN}}},
    {SRS_PT_LAMBERT_AZIMUTHAL_EQUAL_AREA,
     "lambert_azimuthal_equal_area",
     {{"longitude_of_projection_origin", .first = SRS_PP_LONGITUDE_OF_CENTER},
      {"latitude_of_projection_origin", .first = SRS_PP_LATITUDE_OF_CENTER}}},
    {SRS_PT_TRANSVERSE_MERCATOR,
     "transverse_mercator",
     {{"scale_factor_at_central_meridian", .first = SRS_PP_SCALE_FACTOR},
      {"longitude_of_central_meridian", .first = SRS_PP_CENTRAL_MERIDIAN},
      {"latitude_of_projection_origin", .first = SRS_PP_LATITUDE_OF_ORIGIN}}},
};

static cw_mapping_parameter *add_projection(const cw_raster *raster, cw_grid_mapping *mapping)
{
    const cw_gdal *gdal = &raster->gdal;
    OGRSpatialReferenceH system = raster->system;
    const char *projection = gdal->OSRGetAttrValue(system, "PROJECTION", 0);
    cw_mapping_parameter *next = mapping->parameters;
    for (size_t i = 0; projection && i < sizeof projections / sizeof *projections; i++) {
        if (strcmp(projection, projections[i].projection) != 0)
            continue;
        mapping->name = projections[i].name;
        for (const parameter_names *each = projections[i].parameters; each->name; each++)
            *next++ =
                (cw_mapping_parameter){each->name,
                                       each->second ? 2 : 1,
                                       {gdal->OSRGetNormProjParm(system, each->first, 0, NULL),
                                        each->second ? gdal->OSRGetNormProjParm(system, each->second, 0, NULL) : 0}};
        /* These two are in the unit of the coordinates. */
        for (const char *const *name = CW_NAMES(SRS_PP_FALSE_EASTING, SRS_PP_FALSE_NORTHING); *name; name++)
            *next++ = (cw_mapping_parameter){
                *name, 1, {gdal->OSRGetNormProjParm(system, *name, 0, NULL) / raster->placement.unit}};
        break;
    }
    return next;
}

bool cw_raster_grid_mapping(const cw_raster *raster, cw_grid_mapping *mapping)
{
    const cw_gdal *gdal = &raster->gdal;
    if (!raster->system)
        return false;
    *mapping = (cw_grid_mapping){.name = gdal->OSRIsGeographic(raster->system) ? "latitude_longitude" : NULL};
    cw_gdal_capture_errors(gdal);
    cw_mapping_parameter *next = add_projection(raster, mapping);
    next[0] = (cw_mapping_parameter){"semi_major_axis", 1, {gdal->OSRGetSemiMajor(raster->system, NULL)}};
    next[1] = (cw_mapping_parameter){"inverse_flattening", 1, {gdal->OSRGetInvFlattening(raster->system, NULL)}};
    char *wkt = NULL;
    gdal->OSRExportToWkt(raster->system, &wkt);
    mapping->wkt = wkt ? strdup(wkt) : NULL;
    gdal->VSIFree(wkt);
    cw_gdal_end_capture(gdal);
    return true;
}
