/* GDAL, loaded when the first raster is opened. It pulls in a hundred libraries, which other runs should not wait for.
 */
#ifndef CELLDEVS_RASTER_GDAL_LIBRARY_H
#define CELLDEVS_RASTER_GDAL_LIBRARY_H

#include <cellwarp/kernel.h>

#include <cpl_conv.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#define CW_GDAL_FUNCTIONS(X)                                                                                           \
    X(CPLCopyFile)                                                                                                     \
    X(CPLErrorReset)                                                                                                   \
    X(CPLGetLastErrorMsg)                                                                                              \
    X(CPLGetLastErrorType)                                                                                             \
    X(CPLPopErrorHandler)                                                                                              \
    X(CPLPushErrorHandler)                                                                                             \
    X(CPLQuietErrorHandler)                                                                                            \
    X(GDALAllRegister)                                                                                                 \
    X(GDALClose)                                                                                                       \
    X(GDALCreate)                                                                                                      \
    X(GDALFlushCache)                                                                                                  \
    X(GDALGetDatasetDriver)                                                                                            \
    X(GDALGetDescription)                                                                                              \
    X(GDALGetDriverByName)                                                                                             \
    X(GDALGetGeoTransform)                                                                                             \
    X(GDALGetMaskBand)                                                                                                 \
    X(GDALGetMetadataItem)                                                                                             \
    X(GDALGetRasterBand)                                                                                               \
    X(GDALGetRasterColorInterpretation)                                                                                \
    X(GDALGetRasterCount)                                                                                              \
    X(GDALGetRasterDataType)                                                                                           \
    X(GDALGetRasterNoDataValue)                                                                                        \
    X(GDALGetRasterOffset)                                                                                             \
    X(GDALGetRasterScale)                                                                                              \
    X(GDALGetRasterUnitType)                                                                                           \
    X(GDALGetRasterXSize)                                                                                              \
    X(GDALGetRasterYSize)                                                                                              \
    X(GDALGetSpatialRef)                                                                                               \
    X(GDALOpenEx)                                                                                                      \
    X(GDALRasterIO)                                                                                                    \
    X(GDALSetDescription)                                                                                              \
    X(GDALSetGeoTransform)                                                                                             \
    X(GDALSetRasterNoDataValue)                                                                                        \
    X(GDALSetSpatialRef)                                                                                               \
    X(OCTDestroyCoordinateTransformation)                                                                              \
    X(OCTNewCoordinateTransformation)                                                                                  \
    X(OCTTransform)                                                                                                    \
    X(OSRCloneGeogCS)                                                                                                  \
    X(OSRExportToWkt)                                                                                                  \
    X(OSRGetAngularUnits)                                                                                              \
    X(OSRGetAttrValue)                                                                                                 \
    X(OSRGetAuthorityCode)                                                                                             \
    X(OSRGetInvFlattening)                                                                                             \
    X(OSRGetLinearUnits)                                                                                               \
    X(OSRGetName)                                                                                                      \
    X(OSRGetNormProjParm)                                                                                              \
    X(OSRGetSemiMajor)                                                                                                 \
    X(OSRGetTargetLinearUnits)                                                                                         \
    X(OSRImportFromEPSG)                                                                                               \
    X(OSRImportFromProj4)                                                                                              \
    X(OSRImportFromWkt)                                                                                                \
    X(OSRIsDerivedGeographic)                                                                                          \
    X(OSRIsGeographic)                                                                                                 \
    X(OSRIsSameEx)                                                                                                     \
    X(OSRIsVertical)                                                                                                   \
    X(OSRNewSpatialReference)                                                                                          \
    X(OSRRelease)                                                                                                      \
    X(OSRSetAxisMappingStrategy)                                                                                       \
    X(VSIFCloseL)                                                                                                      \
    X(VSIFileFromMemBuffer)                                                                                            \
    X(VSIFree)                                                                                                         \
    X(VSIUnlink)

typedef struct {
#define CW_GDAL_MEMBER(name) __typeof__(name) *(name);
    CW_GDAL_FUNCTIONS(CW_GDAL_MEMBER)
#undef CW_GDAL_MEMBER
} cw_gdal;

/* The library stays loaded until the process ends. */
bool cw_gdal_load(cw_gdal *gdal, cw_error *error);

/* Between these two, GDAL prints nothing on this thread. The second returns its last complaint, or "". */
void cw_gdal_capture_errors(const cw_gdal *gdal);
const char *cw_gdal_end_capture(const cw_gdal *gdal);

#endif
