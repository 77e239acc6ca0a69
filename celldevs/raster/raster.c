#include "celldevs/raster/raster.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "celldevs/raster/band.h"
#include "celldevs/raster/dataset.h"
#include "celldevs/raster/system.h"

/* Formats that hold their own cells. Others, such as VRT and WMS, could make a model reach out to any server. */
static const char *const local_formats[] = {
    "GTiff", "AAIGrid", "GRASSASCIIGrid", "AIG",     "HFA",  "EHdr", "ENVI", "GSAG", "GSBG",
    "GS7BG", "SAGA",    "SRTMHGT",        "USGSDEM", "DTED", "XYZ",  "PNG",  NULL};

/* The sidecars that go into memory with a decoded text. */
static const char *const copied_sidecars[] = {".prj", ".aux.xml", ".msk", NULL};

static bool check_local_file(const char *path, cw_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return cw_error_set(error, "cannot read the raster %s: %s; it must be a local file that every rank can read",
                            path, strerror(errno));
    return S_ISREG(status.st_mode) || cw_error_set(error, "the raster %s is not a plain file", path);
}

/* GDAL gives some relative names a meaning of their own, such as GTIFF_DIR:1:name. A link keeps its own name. */
static bool make_absolute(const char *path, char absolute[PATH_MAX])
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    char written[PATH_MAX], folder[PATH_MAX];
    snprintf(written, sizeof written, "%.*s.", (int)(name - path), path);
    return realpath(written, folder) &&
           snprintf(absolute, PATH_MAX, "%s/%s", strcmp(folder, "/") ? folder : "", name) < PATH_MAX;
}

static void warn_of_passed_over(const cw_raster *raster, const cw_sidecars *passed_over, const char *name)
{
    for (const char *each = NULL; (each = cw_sidecar_after(passed_over, each));)
        if (!cw_ends_with(each, ".ovr") && !cw_sidecar_ending(&raster->sidecars, strrchr(each, '.')))
            cw_warn_at(raster->source.warnings, &raster->source.where,
                       "%s is not read, since the sidecars beside %s are; keep them all on one side of the link", each,
                       name);
}

/* The sidecars of a symbolic link may lie beside the link, as with git-annex and DVC, or beside its target. */
static bool choose_name(cw_raster *raster, char name[PATH_MAX], cw_error *error)
{
    const char *path = raster->source.path;
    char link[PATH_MAX];
    if (!realpath(path, name) || !make_absolute(path, link))
        return cw_error_set(error, "cannot read the raster %s: %s", path, strerror(errno));
    if (!cw_sidecars_find(&raster->sidecars, name, error))
        return false;
    if (!strcmp(link, name) || raster->source.legacy_rules)
        return true;
    cw_sidecars other = {0};
    const bool ok = cw_sidecars_find(&other, link, error);
    /* Some formats are known by their extension, which a store of files may drop. */
    const bool target_has_extension = strchr(strrchr(name, '/'), '.');
    const int lead = cw_sidecars_weight(&other) - cw_sidecars_weight(&raster->sidecars);
    if (lead > 0 || (lead == 0 && (other.paths.size || !target_has_extension))) {
        const cw_sidecars of_target = raster->sidecars;
        raster->sidecars = other;
        other = of_target;
        memcpy(name, link, strlen(link) + 1);
    }
    warn_of_passed_over(raster, &other, name);
    cw_sidecars_release(&other);
    return ok;
}

/* GDAL would open that file, in any format and from anywhere, when it looks for a mask. */
static bool check_names_no_overview(const cw_gdal *gdal, GDALDatasetH dataset, const char *path, cw_error *error)
{
    const char *named = gdal->GDALGetMetadataItem(dataset, "OVERVIEW_FILE", "OVERVIEWS");
    return !named || cw_error_set(error,
                                  "%s or its sidecar .aux.xml names '%s' as its OVERVIEW_FILE, and a raster may not "
                                  "name other files; remove that item",
                                  path, named);
}

/* To open one sidecar may open the others, so first all are only looked at. */
static bool check_sidecars(const cw_raster *raster, cw_error *error)
{
    const cw_gdal *gdal = &raster->gdal;
    bool ok = true, is_raster;
    for (const char *each = NULL; ok && (each = cw_sidecar_after(&raster->sidecars, each));)
        ok = cw_sidecar_check(each, &is_raster, error);
    for (const char *each = NULL; ok && (each = cw_sidecar_after(&raster->sidecars, each));) {
        if (!cw_sidecar_check(each, &is_raster, error) || !is_raster)
            continue;
        GDALDatasetH dataset = gdal->GDALOpenEx(each, GDAL_OF_RASTER, CW_NAMES("GTiff", "HFA", "PNG"), NULL, NULL);
        if (dataset) {
            ok = check_names_no_overview(gdal, dataset, each, error);
            gdal->GDALClose(dataset);
        } else if (cw_ends_with(each, ".msk")) {
            ok = cw_error_set(error, "the mask %s is damaged; restore it or remove it", each);
        }
    }
    gdal->CPLErrorReset();
    return ok;
}

static bool read_placement(cw_raster *raster, cw_error *error)
{
    const cw_gdal *gdal = &raster->gdal;
    cw_placement *placement = &raster->placement;
    *placement = (cw_placement){.rows = gdal->GDALGetRasterYSize(raster->dataset),
                                .columns = gdal->GDALGetRasterXSize(raster->dataset),
                                .cell_width = 1,
                                .cell_height = 1};
    placement->is_text_grid = cw_raster_has_format(raster, "AAIGrid") ||
                              (cw_raster_has_format(raster, "GRASSASCIIGrid") && !raster->source.legacy_rules);
    double transform[6];
    if (gdal->GDALGetGeoTransform(raster->dataset, transform) != CE_None)
        return true;
    if (!(transform[1] > 0 && transform[5] < 0) || transform[2] != 0 || transform[4] != 0)
        return cw_error_set(error,
                            "the raster %s is rotated or flipped, or its cells have no size; '" CW_GDALWARP
                            " IN OUT.tif' puts north at the top",
                            raster->source.path);
    placement->left = transform[0];
    placement->cell_width = transform[1];
    placement->top = transform[3];
    placement->cell_height = -transform[5];
    cw_system_read(raster);
    return true;
}

static void name_decoded_sidecar(const cw_raster *raster, const char *suffix, char name[PATH_MAX])
{
    snprintf(name, PATH_MAX, "%s%s", raster->decoded_name, suffix);
}

/* Offers GDAL the decoded text as a file in memory. With no extension, its name takes every kind of suffix. */
static const char *offer_decoded(cw_raster *raster)
{
    const cw_gdal *gdal = &raster->gdal;
    snprintf(raster->decoded_name, sizeof raster->decoded_name, "/vsimem/cellwarp-%p", (void *)raster);
    gdal->VSIFCloseL(
        gdal->VSIFileFromMemBuffer(raster->decoded_name, raster->text.plain.data, raster->text.plain.size, FALSE));
    for (const char *const *suffix = copied_sidecars; *suffix; suffix++) {
        const char *sidecar = cw_sidecar_ending(&raster->sidecars, *suffix);
        char copy[PATH_MAX];
        name_decoded_sidecar(raster, *suffix, copy);
        if (sidecar && (suffix == copied_sidecars || !raster->source.legacy_rules))
            gdal->CPLCopyFile(copy, sidecar);
    }
    return raster->decoded_name;
}

static bool open_dataset(cw_raster *raster, const char *name, cw_error *error)
{
    const cw_gdal *gdal = &raster->gdal;
    const char *path = raster->source.path;
    /* Text grids would otherwise be rounded to single precision. */
    const char *const options[] = {"@DATATYPE=Float64", NULL};
    /* The sidecars inside an archive cannot be checked, so GDAL is not asked for a mask there. */
    raster->is_archive = cw_ends_with(name, ".zip") || cw_ends_with(name, ".sg-grd-z");
    raster->dataset = gdal->GDALOpenEx(raster->text.plain.size ? offer_decoded(raster) : name, GDAL_OF_RASTER,
                                       local_formats, options, NULL);
    if (raster->dataset && gdal->GDALGetRasterCount(raster->dataset) > 0)
        return check_names_no_overview(gdal, raster->dataset, path, error);
    if (gdal->CPLGetLastErrorType() >= CE_Failure)
        return cw_error_set(error, "the raster %s is damaged: %s", path, gdal->CPLGetLastErrorMsg());
    return cw_error_set(error,
                        "%s is not a GeoTIFF, an ASCII grid or another raster that holds its own cells; "
                        "'gdal_translate IN OUT.tif' converts most formats",
                        path);
}

static bool open_quietly(cw_raster *raster, cw_error *error)
{
    char name[PATH_MAX];
    cw_gdal_capture_errors(&raster->gdal);
    const bool ok = choose_name(raster, name, error) && check_sidecars(raster, error) &&
                    open_dataset(raster, name, error) && read_placement(raster, error) && cw_band_open(raster, error);
    cw_gdal_end_capture(&raster->gdal);
    return ok;
}

cw_raster *cw_raster_open(const cw_raster_source *source, cw_error *error)
{
    cw_raster *raster = calloc(1, sizeof *raster);
    if (!raster) {
        cw_error_set(error, "out of memory");
        return NULL;
    }
    raster->source = *source;
    if (check_local_file(source->path, error) && cw_gdal_load(&raster->gdal, error) &&
        cw_text_grid_decode(source->path, source->legacy_rules, &raster->text, error) && open_quietly(raster, error))
        return raster;
    cw_raster_close(raster);
    return NULL;
}

void cw_raster_close(cw_raster *raster)
{
    if (!raster)
        return;
    const cw_gdal *gdal = &raster->gdal;
    if (raster->dataset)
        gdal->GDALClose(raster->dataset);
    if (raster->own_system)
        gdal->OSRRelease(raster->own_system);
    if (*raster->decoded_name)
        gdal->VSIUnlink(raster->decoded_name);
    for (const char *const *suffix = copied_sidecars; *raster->decoded_name && *suffix; suffix++) {
        char copy[PATH_MAX];
        name_decoded_sidecar(raster, *suffix, copy);
        gdal->VSIUnlink(copy);
    }
    cw_buffer_release(&raster->text.plain);
    cw_sidecars_release(&raster->sidecars);
    free(raster);
}

const cw_placement *cw_raster_placement(const cw_raster *raster)
{
    return &raster->placement;
}

cw_unit cw_raster_unit(const cw_raster *raster)
{
    return raster->band.unit;
}

const char *cw_raster_sidecar_after(const cw_raster *raster, const char *previous)
{
    return cw_sidecar_after(&raster->sidecars, previous);
}

bool cw_raster_read(cw_raster *raster, cw_raster_window window, double *values, cw_error *error)
{
    /* Windows come from the top down, so what GDAL has cached further up is not wanted again. */
    enum { CACHED_ROWS = 256 };
    if (llabs(window.row - raster->cached_row) >= CACHED_ROWS) {
        cw_raster_forget(raster);
        raster->cached_row = window.row;
    }
    double *scratch = malloc((size_t)(window.rows * window.columns) * sizeof *scratch);
    if (!scratch)
        return cw_error_set(error, "out of memory");
    cw_gdal_capture_errors(&raster->gdal);
    const bool ok = cw_band_read(raster, window, values, scratch);
    const char *complaint = cw_gdal_end_capture(&raster->gdal);
    free(scratch);
    return ok || cw_error_set(error, "the raster %s is damaged or cut short: %s", raster->source.path, complaint);
}

void cw_raster_forget(cw_raster *raster)
{
    enum { MOST_CELLS_KEPT = 1 << 24 };
    if (!raster->source.keeps_cells || raster->placement.rows * raster->placement.columns > MOST_CELLS_KEPT)
        raster->gdal.GDALFlushCache(raster->dataset);
}
