/* The state of a space as a map, on the grid of the rasters that it came from. */
#include <cellwarp/output.h>

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "celldevs/output/gather.h"
#include "celldevs/output/paths.h"
#include "celldevs/raster/geotiff.h"
#include "celldevs/raster/landscape.h"

enum { CELLS_PER_WINDOW = 1 << 20 };

bool cw_geotiff_check(const char *path, cw_error *error)
{
    if (cw_path_is_stream(path))
        return cw_error_set(error, "cannot write %s: a GeoTIFF needs a plain file", path);
    return cw_geotiff_available(error);
}

static int64_t column_count(const cw_space_type *type)
{
    return type->dimensions > 1 ? type->size[1] : 1;
}

/* Collective. `geotiff` is NULL but on rank 0. Further dimensions are read at coordinate 0. */
static bool copy_plane(cw_space *space, uint32_t plane, cw_geotiff *geotiff, uint32_t band, cw_world *world,
                       cw_error *error)
{
    const int64_t rows = cw_space_type_of(space)->size[0], columns = column_count(cw_space_type_of(space));
    const int64_t stride = CELLS_PER_WINDOW / columns + 1;
    cw_window window = {0};
    for (int d = 0; d < CW_MAX_DIMENSIONS; d++)
        window.count[d] = window.step[d] = 1;
    window.count[1] = columns;
    double *values = geotiff ? malloc((size_t)(stride * columns) * sizeof *values) : NULL;
    bool ok = cw_world_agree(world, !geotiff || values || cw_error_set(error, "out of memory"), error);
    for (int64_t row = 0; ok && row < rows; row += stride) {
        window.first[0] = row;
        window.count[0] = rows - row < stride ? rows - row : stride;
        const cw_raster_window part = {row, 0, window.count[0], columns};
        ok = cw_gather_cells(space, &(cw_gathering){plane, window, .share = CW_ALL_TO_RANK_0}, values, error) &&
             cw_world_agree(world, !geotiff || cw_geotiff_write(geotiff, band, part, values, error), error);
    }
    free(values);
    return ok;
}

/* GIS programs leave statistics, overviews and masks beside a map, and would show those of the old one for the new.
 * GDAL puts a coordinate system that GeoTIFF cannot hold into a sidecar of the draft. */
static bool put_in_place(cw_output_file *file, bool whole, cw_error *error)
{
    const char *path = file->path;
    char drafted[PATH_MAX + 16] = "", sidecar[PATH_MAX + 16];
    if (file->draft)
        snprintf(drafted, sizeof drafted, "%s.aux.xml", file->draft);
    bool ok = cw_output_file_close(file, whole, error);
    for (const char *const *suffix = CW_NAMES(".ovr", ".msk", ".aux.xml"); ok && *suffix; suffix++) {
        snprintf(sidecar, sizeof sidecar, "%s%s", path, *suffix);
        unlink(sidecar);
    }
    if (ok && access(drafted, F_OK) == 0 && rename(drafted, sidecar) != 0)
        ok = cw_error_set(error, "cannot write %s: %s", sidecar, strerror(errno));
    unlink(drafted);
    return ok;
}

static cw_geotiff *begin_file(cw_output_file *file, const char *path, const cw_space *space,
                              const cw_landscape *landscape, uint32_t bands, cw_error *error)
{
    const cw_space_type *type = cw_space_type_of(space);
    const cw_geotiff_layout layout = {type->size[0], column_count(type), bands,
                                      landscape ? cw_landscape_reference(landscape) : NULL};
    return cw_geotiff_check(path, error) && cw_output_file_open(file, path, error)
               ? cw_geotiff_create(file->draft, &layout, error)
               : NULL;
}

bool cw_write_geotiff(cw_world *world, cw_space *space, const cw_geotiff_options *options, const char *path,
                      cw_error *error)
{
    const char *const *ports = cw_space_type_of(space)->ports;
    const bool writes = cw_world_rank(world) == 0, first_change = options && options->first_change;
    const uint32_t bands = first_change ? 1 : 1 + cw_names_length(ports);
    cw_output_file file = {0};
    cw_geotiff *geotiff =
        writes ? begin_file(&file, path, space, options ? options->landscape : NULL, bands, error) : NULL;
    for (uint32_t band = 0; geotiff && band < bands; band++)
        cw_geotiff_name_band(geotiff, band, first_change ? "first change, seconds" : band ? ports[band - 1] : "out");
    bool ok = cw_world_agree(world, !writes || geotiff, error);
    for (uint32_t band = 0; ok && band < bands; band++)
        ok = copy_plane(space, first_change ? CW_PLANE_FIRST_CHANGE : band, geotiff, band, world, error);
    ok = cw_geotiff_close(geotiff, error) && ok;
    return cw_world_agree(world, writes ? put_in_place(&file, ok, error) : ok, error);
}

bool cw_write_geotiff_bands(const cw_space *space, const cw_landscape *landscape, uint32_t bands, cw_band_reader *read,
                            void *user, const char *path, cw_error *error)
{
    const cw_raster_window whole = {0, 0, cw_space_type_of(space)->size[0], column_count(cw_space_type_of(space))};
    cw_output_file file = {.path = path};
    cw_geotiff *geotiff = begin_file(&file, path, space, landscape, bands, error);
    bool ok = geotiff;
    for (uint32_t band = 0; ok && band < bands; band++) {
        const char *name;
        const double *values = read(user, band, &name, error);
        if (values)
            cw_geotiff_name_band(geotiff, band, name);
        ok = values && cw_geotiff_write(geotiff, band, whole, values, error);
    }
    ok = cw_geotiff_close(geotiff, error) && ok;
    return put_in_place(&file, ok, error);
}
