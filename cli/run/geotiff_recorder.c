/* --geotiff and --first-change: a space's last state as maps, on the grid of the rasters that it came from. */
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "celldevs/raster/geotiff.h"
#include "celldevs/raster/landscape.h"
#include "cli/output_file.h"
#include "cli/run/recorder.h"

enum { CELLS_PER_WINDOW = 1 << 20 };

typedef struct {
    const char *values_path, *first_change_path;
    cw_space *space;
    const cw_landscape *landscape;
} maps;

const option_group map_options = {
    "Maps",
    (const option[]){{"geotiff", 0, "FILE.tif", "write the last values as a GeoTIFF, a band for each port"},
                     {"first-change", 0, "FILE.tif", "write the second at which each cell first changed as a GeoTIFF"},
                     {0}}};

static bool configure(const arguments *given, void **self, cw_error *error)
{
    const maps asked = {.values_path = option_text(given, "geotiff"),
                        .first_change_path = option_text(given, "first-change")};
    if (!asked.values_path && !asked.first_change_path)
        return true;
    maps *kept = malloc(sizeof *kept);
    if (!kept)
        return cw_error_set(error, "out of memory");
    *kept = asked;
    *self = kept;
    return true;
}

static bool is_plain(const char *path, cw_error *error)
{
    return !path || !path_is_stream(path) || cw_error_set(error, "cannot write %s: a GeoTIFF needs a plain file", path);
}

static bool claim(void *self, const recorded_run *run, file_claims *claims, cw_error *error)
{
    (void)run;
    const maps *wanted = self;
    return claim_output(claims, "geotiff", wanted->values_path, error) &&
           claim_output(claims, "first-change", wanted->first_change_path, error) &&
           is_plain(wanted->values_path, error) && is_plain(wanted->first_change_path, error);
}

/* The first space with rasters, or else the first of all. */
static void choose_space(maps *wanted, cw_project *project)
{
    wanted->space = cw_project_space(project, 0);
    for (size_t i = 0; !wanted->landscape && cw_project_space(project, i); i++) {
        wanted->landscape = cw_project_landscape(project, i);
        if (wanted->landscape)
            wanted->space = cw_project_space(project, i);
    }
}

static bool prepare(void *self, const recorded_run *run, cw_error *error)
{
    maps *wanted = self;
    choose_space(wanted, run->project);
    if (!wanted->space)
        return cw_error_set(error, "%s has no cell space to write as a GeoTIFF", run->model_path);
    if (wanted->first_change_path)
        cw_space_track_first_change(wanted->space);
    return cw_world_agree(run->world, cw_world_rank(run->world) > 0 || cw_geotiff_available(error), error);
}

/* Collective. `geotiff` is NULL but on rank 0. Further dimensions are read at coordinate 0. */
static bool copy_plane(cw_space *space, uint32_t plane, cw_geotiff *geotiff, uint32_t band, cw_world *world,
                       cw_error *error)
{
    const int64_t rows = cw_space_type_of(space)->size[0], columns = cw_space_type_of(space)->size[1];
    const int64_t stride = CELLS_PER_WINDOW / columns + 1;
    cw_window window = {0};
    for (int d = 0; d < CW_MAX_DIMENSIONS; d++)
        window.count[d] = window.step[d] = 1;
    window.count[1] = columns;
    double *values = malloc((size_t)(stride * columns) * sizeof *values);
    bool ok = cw_world_agree(world, values || cw_error_set(error, "out of memory"), error);
    for (int64_t row = 0; ok && row < rows; row += stride) {
        window.first[0] = row;
        window.count[0] = rows - row < stride ? rows - row : stride;
        cw_space_read(space, plane, &window, values);
        const cw_raster_window part = {row, 0, window.count[0], columns};
        ok = cw_world_agree(world, !geotiff || cw_geotiff_write(geotiff, band, part, values, error), error);
    }
    free(values);
    return ok;
}

static cw_geotiff *begin_map(const maps *wanted, output_file *file, const char *path, const char *const *names,
                             cw_error *error)
{
    const cw_space_type *type = cw_space_type_of(wanted->space);
    cw_geotiff_layout layout = {type->size[0], type->size[1], 0, names,
                                wanted->landscape ? cw_landscape_reference(wanted->landscape) : NULL};
    while (names[layout.band_count])
        layout.band_count++;
    if (!is_plain(path, error) || !output_file_open(file, path, error))
        return NULL;
    return cw_geotiff_create(file->draft, &layout, error);
}

/* GIS programs leave statistics and overviews beside a map, and would show those of the old one for the new. */
static bool put_in_place(output_file *file, bool whole, cw_error *error)
{
    const char *path = file->path;
    if (!output_file_close(file, whole, error))
        return false;
    char sidecar[PATH_MAX];
    for (const char *const *suffix = CW_NAMES(".aux.xml", ".ovr"); *suffix; suffix++)
        if (snprintf(sidecar, sizeof sidecar, "%s%s", path, *suffix) < PATH_MAX)
            unlink(sidecar);
    return true;
}

/* Collective. The bands are the planes from `first_plane` on, one for each of the NULL-ended `names`. */
static bool write_map(const maps *wanted, const char *path, uint32_t first_plane, const char *const *names,
                      cw_world *world, cw_error *error)
{
    const bool writes = cw_world_rank(world) == 0;
    output_file file = {0};
    cw_geotiff *geotiff = writes ? begin_map(wanted, &file, path, names, error) : NULL;
    bool ok = cw_world_agree(world, !writes || geotiff, error);
    for (uint32_t band = 0; ok && names[band]; band++)
        ok = copy_plane(wanted->space, first_plane + band, geotiff, band, world, error);
    ok = cw_geotiff_close(geotiff, error) && ok;
    return cw_world_agree(world, writes ? put_in_place(&file, ok, error) : ok, error);
}

static bool finish(void *self, const recorded_run *run, int64_t ns, cw_error *error)
{
    (void)ns;
    const maps *wanted = self;
    const char *const *further_ports = cw_space_type_of(wanted->space)->ports;
    const char *ports[CW_MAX_PLANES + 1] = {"out"};
    for (size_t i = 0; further_ports && further_ports[i]; i++)
        ports[i + 1] = further_ports[i];
    return (!wanted->values_path || write_map(wanted, wanted->values_path, 0, ports, run->world, error)) &&
           (!wanted->first_change_path || write_map(wanted, wanted->first_change_path, CW_PLANE_FIRST_CHANGE,
                                                    CW_NAMES("first change, seconds"), run->world, error));
}

const recorder geotiff_recorder = {
    .configure = configure, .claim = claim, .prepare = prepare, .finish = finish, .destroy = free};
