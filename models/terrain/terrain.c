#include "models/terrain/terrain.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "models/terrain/elevation.h"
#include "models/terrain/made_up.h"

static const int32_t offsets[CW_DIRECTIONS + 1][2] = {{-1, 0}, {-1, 1}, {0, 1},   {1, 1}, {1, 0},
                                                      {1, -1}, {0, -1}, {-1, -1}, {0, 0}};

/* The index of the name, or else of the list's end. */
static uint32_t find_name(const char *const *names, const char *name)
{
    uint32_t index = 0;
    while (names && names[index] && strcmp(names[index], name) != 0)
        index++;
    return index;
}

cw_layer cw_layer_named(const cw_space_type *type, const char *name)
{
    const uint32_t index = find_name(type->layers, name);
    cw_layer layer = {.present = type->layers && type->layers[index], .index = index, .plane = 1 + index};
    for (const char *const *port = type->ports; port && *port; port++)
        layer.plane++; /* the layers' planes follow those of `out` and the ports */
    return layer;
}

static bool is_source_of_reload(cw_parameters *keys, const char *layer)
{
    const char *source;
    for (size_t i = 1; (source = cw_parameter_nth(keys, "reload", i)) && strcmp(source, layer) != 0;)
        i += 3;
    return source;
}

bool cw_layers_check(const cw_space_type *type, const char *const *known, cw_parameters *keys, cw_error *error)
{
    for (const char *const *layer = type->layers; layer && *layer; layer++) {
        if (known[find_name(known, *layer)] || is_source_of_reload(keys, *layer))
            continue;
        cw_error list = {""};
        for (size_t i = 0; known[i]; i++)
            cw_error_set(&list, "%s%s'%s'", list.message, !i ? "" : known[i + 1] ? ", " : " and ", known[i]);
        return cw_parameter_refuse_word(keys, "layer", *layer, error, "this model reads the layers %s, not '%s'",
                                        list.message, *layer);
    }
    return true;
}

bool cw_bounded_parameter(cw_parameters *keys, const char *key, double least, double most, double *value,
                          cw_error *error)
{
    const double fallback = *value;
    return cw_parameter_number(keys, key, false, value, error) &&
           (*value == fallback || (*value >= least && *value <= most) ||
            cw_parameter_refuse(keys, key, error, "%s must be from %g to %g, not %g", key, least, most, *value));
}

bool cw_step_parameter(cw_parameters *keys, int64_t *step, cw_error *error)
{
    return cw_parameter_time(keys, "timeStep", false, step, error) &&
           ((*step >= CW_MILLISECOND && *step <= 3600 * CW_SECOND) ||
            cw_parameter_refuse(keys, "timeStep", error, "timeStep must be from 1ms to 1h"));
}

static bool measure_cells(cw_terrain *terrain, const cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    const cw_grid grid = landscape ? cw_landscape_grid(landscape) : (cw_grid){0};
    double side = 0;
    if (!cw_bounded_parameter(keys, "cellSize", 1e-3, 1e6, &side, error))
        return false;
    terrain->cell_width = side > 0 ? side : grid.cell_width;
    terrain->cell_height = side > 0 ? side : grid.cell_height;
    if (!(terrain->cell_width > 0 && terrain->cell_height > 0))
        return cw_parameter_refuse(keys, "cellSize", error,
                                   "no raster gives the size of a cell; add 'cellSize : METRES'");
    for (uint32_t d = 0; d < CW_DIRECTIONS; d++) {
        const double east = offsets[d][1] * terrain->cell_width, north = -offsets[d][0] * terrain->cell_height;
        terrain->steps[d].metres = sqrt(east * east + north * north);
        terrain->steps[d].east = east / terrain->steps[d].metres;
        terrain->steps[d].north = north / terrain->steps[d].metres;
    }
    return true;
}

static bool choose_elevation(cw_terrain *terrain, const cw_space_type *type, cw_landscape *landscape,
                             cw_parameters *keys, cw_error *error)
{
    terrain->elevation = cw_layer_named(type, "elevation");
    if (!cw_elevation_configure(terrain->elevation.present ? landscape : NULL, terrain->elevation.index, keys,
                                &terrain->elevation_unit, error))
        return false;
    double seed = 0;
    if (!cw_bounded_parameter(keys, "madeUpTerrain", 1, 1e6, &seed, error))
        return false;
    terrain->made_up = (uint32_t)seed;
    return true;
}

bool cw_terrain_configure(cw_terrain *terrain, cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                          cw_error *error)
{
    if (type->dimensions != 2)
        return cw_parameter_refuse(keys, "dim", error, "this model needs a space of two dimensions");
    if (type->wrapped)
        return cw_parameter_refuse(keys, "border", error, "this model needs 'border : nowrapped'");
    type->delay = CW_INERTIAL;
    type->tolerance = 0;
    type->neighbor_count = CW_DIRECTIONS + 1;
    type->neighbors = &offsets[0][0];
    terrain->rows = type->size[0];
    terrain->columns = type->size[1];
    return measure_cells(terrain, landscape, keys, error) && choose_elevation(terrain, type, landscape, keys, error);
}

/* Reads a,b with or without parentheses, which a shell would want quoted. */
static bool read_pair(const char *text, double *a, double *b)
{
    const bool enclosed = *text == '(';
    const char *first = text + enclosed;
    char *end;
    *a = strtod(first, &end);
    if (end == first || *end != ',')
        return false;
    const char *second = end + 1;
    *b = strtod(second, &end);
    return end != second && !strcmp(end, enclosed ? ")" : "");
}

static bool locate_degrees(const cw_landscape *landscape, double *row, double *column, cw_error *why)
{
    const double longitude = *row, latitude = *column;
    if (!(fabs(latitude) <= 90 && fabs(longitude) <= 360))
        return cw_error_set(why, "write the longitude first and then the latitude, in degrees");
    return cw_landscape_locate_lon_lat(landscape, longitude, latitude, row, column, why);
}

static bool refuse_outside(const cw_terrain *terrain, const cw_landscape *landscape, cw_parameters *keys,
                           const char *key, const char *word, const double written[2], cw_error *error)
{
    if (!strncmp(word, "lonlat", strlen("lonlat")))
        return cw_parameter_refuse(
            keys, key, error, "the %s %s is outside the map; the longitude comes first, and is negative in the west",
            key, word);
    if (strncmp(word, "xy", 2) != 0)
        return cw_parameter_refuse(keys, key, error,
                                   "the %s at row %.0f, column %.0f is outside the map, which has rows 0 to %" PRId64
                                   " and columns 0 to %" PRId64,
                                   key, written[0], written[1], terrain->rows - 1, terrain->columns - 1);
    const cw_map_extent map = cw_landscape_extent(landscape);
    const bool like_degrees = fabs(written[0]) <= 180 && fabs(written[1]) <= 180;
    return cw_parameter_refuse(
        keys, key, error, "the %s %s is outside the map, which has x from %.10g to %.10g and y from %.10g to %.10g%s",
        key, word, map.left, map.right, map.bottom, map.top,
        like_degrees ? "\nThese look like degrees; write lonlat(LONGITUDE,LATITUDE)." : "");
}

bool cw_terrain_spot(const cw_terrain *terrain, const cw_landscape *landscape, cw_parameters *keys, const char *key,
                     size_t index, cw_spot *spot, cw_error *error)
{
    const char *word = cw_parameter_nth(keys, key, index);
    const bool on_map = !strncmp(word, "xy", 2), on_globe = !strncmp(word, "lonlat", strlen("lonlat"));
    double written[2];
    if (!read_pair(word + (on_map     ? 2
                           : on_globe ? strlen("lonlat")
                                      : 0),
                   &written[0], &written[1]) ||
        (!on_map && !on_globe && (written[0] != floor(written[0]) || written[1] != floor(written[1]))))
        return cw_parameter_refuse(
            keys, key, error,
            "'%s' is not a place; write (row,column), lonlat(longitude,latitude), or xy(x,y) in a raster's coordinates",
            word);
    if ((on_map || on_globe) && !landscape)
        return cw_parameter_refuse(keys, key, error, "the place %s needs a raster; write (row,column)", word);
    double row = written[0], column = written[1];
    if (on_map)
        cw_landscape_locate(landscape, row, column, &row, &column);
    if (on_globe && !locate_degrees(landscape, &row, &column, error))
        return cw_parameter_refuse(keys, key, error, "cannot place %s: %s", word, error->message);
    if (!(row >= 0 && row < (double)terrain->rows && column >= 0 && column < (double)terrain->columns))
        return refuse_outside(terrain, landscape, keys, key, word, written, error);
    *spot = (cw_spot){(int64_t)row, (int64_t)column};
    return true;
}

bool cw_next_window(const cw_terrain *terrain, int64_t most_cells, cw_window *window)
{
    window->first[1] += window->count[1];
    if (window->first[1] == terrain->columns) {
        window->first[0] += window->count[0];
        window->first[1] = 0;
    }
    const int64_t height = terrain->columns < most_cells ? most_cells / terrain->columns : 1;
    const int64_t rows = terrain->rows - window->first[0], columns = terrain->columns - window->first[1];
    window->count[0] = rows < height ? rows : height;
    window->count[1] = columns < most_cells ? columns : most_cells;
    return rows > 0;
}

cw_spot cw_spot_beside(cw_spot spot, uint32_t neighbor)
{
    return (cw_spot){spot.row + offsets[neighbor][0], spot.column + offsets[neighbor][1]};
}

double cw_made_up_ground(const cw_terrain *terrain, cw_spot spot)
{
    const double east = (double)spot.column * terrain->cell_width, south = (double)spot.row * terrain->cell_height;
    const double off_centre = fabs(east - (double)terrain->columns * terrain->cell_width / 2);
    return 2000 + cw_made_up_hills(terrain->made_up, east, south) + 0.04 * off_centre - 0.06 * south;
}

double cw_terrain_elevation(const cw_terrain *terrain, const cw_cell *cell, uint32_t neighbor)
{
    if (terrain->elevation.present)
        return cw_cell_neighbor(cell, neighbor, terrain->elevation.plane) * terrain->elevation_unit;
    if (!terrain->made_up)
        return 0;
    return cw_made_up_ground(terrain, cw_spot_beside(cw_spot_of(cell), neighbor));
}
