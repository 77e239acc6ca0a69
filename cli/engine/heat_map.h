/* An SVG map of amounts that belong to boxes of a grid. */
#ifndef CLI_ENGINE_HEAT_MAP_H
#define CLI_ENGINE_HEAT_MAP_H

#include <stdint.h>
#include <stdio.h>

/* Boxes that begin in the same one of so many parts of each side are drawn as one. */
enum { HEAT_MAP_PARTS = 128 };

typedef struct {
    int64_t first[2], end[2]; /* the row and the column */
    uint64_t amount;
} heat_tile;

/* The tiles are zero at first. */
typedef struct {
    int64_t size[2];
    const char *axes[2]; /* what the rows and the columns are */
    heat_tile tiles[HEAT_MAP_PARTS][HEAT_MAP_PARTS];
} heat_map;

/* For the page that holds the maps. */
extern const char heat_map_style[];

void heat_map_add(heat_map *map, heat_tile tile);
/* With a legend, in the amount for each cell of the grid, which is a `unit`. */
void heat_map_print(const heat_map *map, const char *unit, FILE *out);

#endif
