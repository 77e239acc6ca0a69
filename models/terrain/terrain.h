/* The ground under a cell model: a plane of cells with eight neighbours each, their size, and their elevation. */
#ifndef MODELS_TERRAIN_TERRAIN_H
#define MODELS_TERRAIN_TERRAIN_H

#include <cellwarp/celldevs.h>

/* Neighbours 0 to 7 go clockwise from the north, which is the top of the map. */
enum { CW_NORTH = 0, CW_EAST = 2, CW_SOUTH = 4, CW_WEST = 6, CW_DIRECTIONS = 8, CW_HERE = 8 };

typedef struct {
    bool present;
    uint32_t index, plane;
} cw_layer;

typedef struct {
    int64_t row, column;
} cw_spot;

typedef struct {
    int64_t rows, columns;
    double cell_width, cell_height;
    struct {
        double metres, east, north; /* its length, and its direction as a unit vector */
    } steps[CW_DIRECTIONS];
    cw_layer elevation;
    double elevation_unit;
    uint32_t made_up; /* the seed of terrain that stands in for missing layers, or 0 */
} cw_terrain;

/* Reads the keys cellSize, elevationUnit and madeUpTerrain, and makes `type` an exact, inertial, bounded space. Its
 * ports must be set already. */
bool cw_terrain_configure(cw_terrain *terrain, cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                          cw_error *error);
cw_layer cw_layer_named(const cw_space_type *type, const char *name);
/* Refuses layers that are neither in the NULL-ended list nor the source of a reload, as a misspelt one would be passed
 * over in silence. */
bool cw_layers_check(const cw_space_type *type, const char *const *known, cw_parameters *keys, cw_error *error);
/* Reads the index-th word of a key: (row,column), xy(x,y) in the rasters' coordinates, or lonlat(longitude,latitude).
 * It must lie on the map. */
bool cw_terrain_spot(const cw_terrain *terrain, const cw_landscape *landscape, cw_parameters *keys, const char *key,
                     size_t index, cw_spot *spot, cw_error *error);
/* Reads an optional number within bounds. */
bool cw_bounded_parameter(cw_parameters *keys, const char *key, double least, double most, double *value,
                          cw_error *error);
/* Reads the optional key timeStep. */
bool cw_step_parameter(cw_parameters *keys, int64_t *step, cw_error *error);

/* Moves a window of at most so many cells over the map, row by row, from one whose rows and columns are all 0. False
 * after the last. */
bool cw_next_window(const cw_terrain *terrain, int64_t most_cells, cw_window *window);
/* Of a neighbour or CW_HERE. It may lie off the map. */
cw_spot cw_spot_beside(cw_spot spot, uint32_t neighbor);
/* Made-up hills on the sides of a valley, which runs down the middle of the map to the south. */
double cw_made_up_ground(const cw_terrain *terrain, cw_spot spot);
/* Of a neighbour or CW_HERE, in metres; `?` where there is no data. Without a layer or a seed the ground is flat. */
double cw_terrain_elevation(const cw_terrain *terrain, const cw_cell *cell, uint32_t neighbor);

static inline cw_spot cw_spot_of(const cw_cell *cell)
{
    return (cw_spot){cw_cell_coordinate(cell, 0), cw_cell_coordinate(cell, 1)};
}

static inline bool cw_same_spot(cw_spot a, cw_spot b)
{
    return a.row == b.row && a.column == b.column;
}

static inline uint32_t cw_opposite(uint32_t direction)
{
    return (direction + CW_DIRECTIONS / 2) % CW_DIRECTIONS;
}

#endif
