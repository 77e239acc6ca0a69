#include "celldevs/raster/landscape.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/raster/globe.h"
#include "celldevs/raster/ground.h"
#include "celldevs/raster/scale.h"
#include "celldevs/raster/text_grid.h"
#include "celldevs/space/setup.h"

typedef struct {
    cw_raster_source source;
    cw_raster *raster;
    cw_layer_limits limits; /* none if `what` is NULL */
} member;

struct cw_landscape {
    cw_world *world;
    const member *reference;
    cw_scale scale;
    size_t layer_count, count;
    member members[]; /* the layers, then any initial raster */
};

static bool blame(const member *culprit, cw_error *error)
{
    return cw_error_at(error, &culprit->source.where, "%s", error->message);
}

/* Edges may differ by the rounding of a text header, but not by a visible part of a cell. */
static bool within_rounding(double difference, double cell)
{
    return fabs(difference) <= 0.01 * cell;
}

/* Says how `raster` differs from `reference`, if it does. */
static bool lines_up(const cw_raster *raster, const cw_raster *reference, cw_error *how)
{
    const cw_placement *its = cw_raster_placement(raster), *wanted = cw_raster_placement(reference);
    if (!cw_raster_systems_agree(raster, reference))
        return cw_error_set(how, "its coordinate system is '%s', not %s'%s'", its->system,
                            strcmp(its->system, wanted->system) ? "" : "the other one named ", wanted->system);
    if (its->rows != wanted->rows || its->columns != wanted->columns)
        return cw_error_set(how, "it has %" PRId64 " rows and %" PRId64 " columns, not %" PRId64 " and %" PRId64,
                            its->rows, its->columns, wanted->rows, wanted->columns);
    if (its->kind == CW_MAP_UNPLACED)
        return true;
    if (!within_rounding((its->cell_width - wanted->cell_width) * (double)its->columns, wanted->cell_width) ||
        !within_rounding((its->cell_height - wanted->cell_height) * (double)its->rows, wanted->cell_height))
        return cw_error_set(how, "its cells are %.10g by %.10g, not %.10g by %.10g", its->cell_width, its->cell_height,
                            wanted->cell_width, wanted->cell_height);
    if (!within_rounding(its->left - wanted->left, wanted->cell_width) ||
        !within_rounding(its->top - wanted->top, wanted->cell_height))
        return cw_error_set(how, "its top left corner is at (%.12g, %.12g), not (%.12g, %.12g)", its->left, its->top,
                            wanted->left, wanted->top);
    return true;
}

static int how_well_placed(const member *each)
{
    const cw_map_kind kind = cw_raster_placement(each->raster)->kind;
    return (kind != CW_MAP_UNPLACED) + (kind > CW_MAP_UNNAMED);
}

static bool open_member(member *each, const cw_world *world, cw_error *error)
{
    if ((each->raster = each->source.lent))
        return true;
    each->raster = cw_raster_open(&each->source, error);
    if (!each->raster)
        return false;
    const cw_placement *placement = cw_raster_placement(each->raster);
    return !placement->is_text_grid || cw_world_rank(world) > 0 ||
           cw_text_grid_check(each->source.path, placement, each->source.warnings, error);
}

static bool open_members(cw_landscape *landscape, cw_error *error)
{
    member *const end = landscape->members + landscape->count;
    for (member *each = landscape->members; each < end; each++) {
        if (!open_member(each, landscape->world, error))
            return blame(each, error);
        if (!landscape->reference || how_well_placed(each) > how_well_placed(landscape->reference))
            landscape->reference = each;
    }
    cw_error how;
    for (const member *each = landscape->members; each < end; each++)
        if (!lines_up(each->raster, landscape->reference->raster, &how))
            return cw_error_at(error, &each->source.where,
                               "the raster %s does not line up with %s: %s\n'" CW_GDALWARP
                               " -t_srs SYSTEM -te LEFT BOTTOM RIGHT TOP -ts COLUMNS ROWS IN OUT.tif' puts one on the "
                               "grid of the other.",
                               each->source.path, landscape->reference->source.path, how.message);
    return true;
}

cw_landscape *cw_landscape_open(cw_world *world, const cw_raster_source *initial, const cw_raster_source *layers,
                                size_t layer_count, cw_error *error)
{
    const size_t count = layer_count + (initial != NULL);
    cw_landscape *landscape = calloc(1, sizeof *landscape + count * sizeof(member));
    if (landscape) {
        *landscape = (cw_landscape){.world = world, .layer_count = layer_count, .count = count};
        for (size_t i = 0; i < count; i++)
            landscape->members[i].source = i < layer_count ? layers[i] : *initial;
    }
    const bool opened = landscape ? open_members(landscape, error) : cw_error_set(error, "out of memory");
    if (!cw_world_agree(world, opened, error)) {
        cw_landscape_close(landscape);
        return NULL;
    }
    landscape->scale = cw_scale_of(landscape->reference->raster, &landscape->reference->source);
    return landscape;
}

void cw_landscape_close(cw_landscape *landscape)
{
    for (size_t i = 0; landscape && i < landscape->count; i++)
        if (!landscape->members[i].source.lent)
            cw_raster_close(landscape->members[i].raster);
    free(landscape);
}

const cw_raster *cw_landscape_reference(const cw_landscape *landscape)
{
    return landscape->reference->raster;
}

cw_grid cw_landscape_grid(const cw_landscape *landscape)
{
    return landscape->scale.grid;
}

cw_map_extent cw_landscape_extent(const cw_landscape *landscape)
{
    const cw_placement *map = cw_raster_placement(landscape->reference->raster);
    return (cw_map_extent){map->left, map->left + (double)map->columns * map->cell_width,
                           map->top - (double)map->rows * map->cell_height, map->top};
}

void cw_landscape_locate(const cw_landscape *landscape, double x, double y, double *row, double *column)
{
    const cw_placement *placement = cw_raster_placement(landscape->reference->raster);
    *row = floor((placement->top - y) / placement->cell_height);
    *column = floor((x - placement->left) / placement->cell_width);
}

bool cw_landscape_locate_lon_lat(const cw_landscape *landscape, double longitude, double latitude, double *row,
                                 double *column, cw_error *error)
{
    const member *reference = landscape->reference;
    const cw_placement *placement = cw_raster_placement(reference->raster);
    const bool bare_degrees = cw_seems_in_degrees(placement);
    double x = longitude, y = latitude;
    if (!(fabs(longitude) <= 360 && fabs(latitude) <= 90))
        return cw_error_set(error, "longitude %g, latitude %g is not on the globe; the longitude comes first",
                            longitude, latitude);
    if (!bare_degrees && !placement->system)
        return cw_error_set(error,
                            "%s names no coordinate system, so a longitude and latitude cannot be found on it; "
                            "name the system with 'gdal_translate -a_srs'",
                            reference->source.path);
    if (!bare_degrees && !cw_raster_project(reference->raster, longitude, latitude, &x, &y))
        return cw_error_set(error, "longitude %g, latitude %g has no place in '%s', the coordinate system of %s",
                            longitude, latitude, placement->system, reference->source.path);
    if (bare_degrees || placement->kind == CW_MAP_GEOGRAPHIC) {
        /* Maps count longitude from -180 or from 0. */
        const double turn = bare_degrees ? 360 : 2 * M_PI / placement->unit;
        x -= turn * round((x - cw_map_centre_x(placement)) / turn);
    }
    cw_landscape_locate(landscape, x, y, row, column);
    return true;
}

double cw_landscape_true_north(const cw_landscape *landscape)
{
    return landscape->scale.true_north;
}

const cw_raster *cw_landscape_raster(const cw_landscape *landscape, size_t index)
{
    return index < landscape->count ? landscape->members[index].raster : NULL;
}

cw_raster *cw_landscape_lend(const cw_landscape *landscape, const cw_raster_source *wanted)
{
    for (size_t i = 0; landscape && i < landscape->count; i++) {
        const cw_raster_source *own = &landscape->members[i].source;
        if (!strcmp(own->path, wanted->path) && own->legacy_rules == wanted->legacy_rules &&
            (own->band && wanted->band ? !strcmp(own->band, wanted->band) : own->band == wanted->band))
            return landscape->members[i].raster;
    }
    return NULL;
}

cw_unit cw_landscape_unit(const cw_landscape *landscape, uint32_t layer)
{
    return layer < landscape->layer_count ? cw_raster_unit(landscape->members[layer].raster) : (cw_unit){0};
}

void cw_landscape_limit(cw_landscape *landscape, uint32_t layer, const cw_layer_limits *limits)
{
    if (layer < landscape->layer_count && !landscape->members[layer].source.legacy_rules)
        landscape->members[layer].limits = *limits;
}

void cw_landscape_limit_like(cw_landscape *landscape, uint32_t layer, uint32_t other)
{
    if (!landscape->members[layer].limits.what)
        cw_landscape_limit(landscape, layer, &landscape->members[other].limits);
}

bool cw_landscape_sample(cw_landscape *landscape, uint32_t layer, int64_t row, int64_t column, double *value,
                         cw_error *error)
{
    bool active = true;
    for (size_t i = 0; i < landscape->count; i++) {
        double found;
        if (!cw_raster_read(landscape->members[i].raster, (cw_raster_window){row, column, 1, 1}, &found, error))
            return blame(&landscape->members[i], error);
        active = active && !isnan(found);
        if (i == layer)
            *value = found;
    }
    if (!active)
        *value = NAN;
    return true;
}

static size_t cells_in(cw_raster_window window)
{
    return (size_t)(window.rows * window.columns);
}

/* Sets `values` to `?` wherever a raster other than `skipped` has no data. */
static bool drop_inactive(const cw_landscape *landscape, const member *skipped, cw_raster_window window, double *values,
                          cw_error *error)
{
    double *other = malloc(cells_in(window) * sizeof *other);
    if (!other)
        return cw_error_set(error, "out of memory");
    bool ok = true;
    for (const member *each = landscape->members; ok && each < landscape->members + landscape->count; each++) {
        if (each == skipped)
            continue;
        ok = cw_raster_read(each->raster, window, other, error) || blame(each, error);
        for (size_t i = 0; ok && i < cells_in(window); i++)
            values[i] = isnan(other[i]) ? NAN : values[i];
    }
    free(other);
    return ok;
}

/* The index of the first, or else `count`. */
static size_t find_impossible(const cw_layer_limits *limits, const double *values, size_t count)
{
    size_t i = limits->what ? 0 : count;
    while (i < count && !(values[i] < limits->least || values[i] > limits->most || values[i] == CW_USUAL_NO_DATA))
        i++;
    return i;
}

/* An inactive cell may hold anything, but only a doubtful value is worth the reading of the other rasters. */
static bool read_checked(const cw_landscape *landscape, const member *from, cw_raster_window window, double *values,
                         cw_error *error)
{
    const size_t count = cells_in(window);
    if (!cw_raster_read(from->raster, window, values, error))
        return blame(from, error);
    if (find_impossible(&from->limits, values, count) == count)
        return true;
    if (!drop_inactive(landscape, from, window, values, error))
        return false;
    const size_t i = find_impossible(&from->limits, values, count);
    return i == count ||
           cw_error_at(error, &from->source.where,
                       "the raster %s has %.9g at row %" PRId64 ", column %" PRId64 ", which is an impossible %s\n"
                       "If it stands for no data, say so with 'gdal_translate -a_nodata %.17g IN OUT.tif'. %s",
                       from->source.path, values[i], window.row + (int64_t)i / window.columns,
                       window.column + (int64_t)i % window.columns, from->limits.what, values[i],
                       from->limits.mend ? from->limits.mend : "");
}

bool cw_landscape_read_row(cw_landscape *landscape, uint32_t layer, int64_t row, double *values, cw_error *error)
{
    const cw_raster_window window = {row, 0, 1, landscape->scale.grid.columns};
    const member *from = layer < landscape->layer_count ? &landscape->members[layer] : NULL;
    memset(values, 0, cells_in(window) * sizeof *values);
    return (!from || read_checked(landscape, from, window, values, error)) &&
           drop_inactive(landscape, from, window, values, error);
}

static bool check_rows(const cw_landscape *landscape, int64_t first, int64_t end, cw_error *error)
{
    const int64_t columns = landscape->scale.grid.columns;
    double *values = malloc((size_t)columns * sizeof *values);
    bool ok = values || cw_error_set(error, "out of memory");
    for (size_t i = 0; i < landscape->count; i++)
        for (int64_t row = first; ok && row < end; row++)
            ok = read_checked(landscape, &landscape->members[i], (cw_raster_window){row, 0, 1, columns}, values, error);
    free(values);
    return ok;
}

bool cw_landscape_check(const cw_landscape *landscape, cw_error *error)
{
    const int64_t rows = landscape->scale.grid.rows, ranks = cw_world_size(landscape->world);
    const int64_t rank = cw_world_rank(landscape->world);
    return cw_world_agree(landscape->world,
                          check_rows(landscape, rows * rank / ranks, rows * (rank + 1) / ranks, error), error);
}

typedef struct {
    const cw_landscape *landscape;
    const member *from;
    uint32_t dimensions;
} window_source;

/* In a space of more than two dimensions, all the cells above one spot of the map get its value. */
static bool read_box(void *user, const cw_box *box, double *values, cw_error *error)
{
    const window_source *source = user;
    const cw_raster_window window = {box->low[0], box->low[1], box->high[0] - box->low[0] + 1,
                                     box->high[1] - box->low[1] + 1};
    if (!read_checked(source->landscape, source->from, window, values, error))
        return false;
    int64_t depth = 1;
    for (uint32_t d = 2; d < source->dimensions; d++)
        depth *= box->high[d] - box->low[d] + 1;
    for (int64_t i = window.rows * window.columns * depth - 1; depth > 1 && i > 0; i--)
        values[i] = values[i / depth];
    return true;
}

static bool load(const cw_landscape *landscape, size_t index, cw_space *space, cw_window_target target, cw_error *error)
{
    window_source source = {landscape, &landscape->members[index], cw_space_type_of(space)->dimensions};
    const bool ok = cw_space_load_windows(space, target, (uint32_t)index, read_box, &source, error);
    cw_raster_forget(source.from->raster);
    return ok;
}

bool cw_landscape_load_initial(cw_landscape *landscape, cw_space *space, cw_error *error)
{
    const bool ok = landscape->count == landscape->layer_count ||
                    load(landscape, landscape->layer_count, space, CW_WINDOW_VALUES, error);
    return cw_world_agree(landscape->world, ok, error);
}

bool cw_landscape_load_layers(cw_landscape *landscape, cw_space *space, cw_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < landscape->count; i++)
        ok = (i == landscape->layer_count || load(landscape, i, space, CW_WINDOW_LAYER, error)) &&
             load(landscape, i, space, CW_WINDOW_ACTIVITY, error);
    return cw_world_agree(landscape->world, ok, error);
}
