/* The rasters of one cell space, on a common grid. */
#ifndef CELLDEVS_RASTER_LANDSCAPE_H
#define CELLDEVS_RASTER_LANDSCAPE_H

#include <cellwarp/celldevs.h>

#include "celldevs/format/diagnostic.h"

typedef struct {
    const char *path;
    cw_location where;
} cw_raster_source;

typedef struct {
    int64_t rows, columns;
    double cell_metres;
} cw_grid;

typedef struct cw_landscape cw_landscape;

/* Collective. `initial` may be NULL; `layers` are in the order of the space's layers. */
cw_landscape *cw_landscape_open(cw_world *world, const cw_raster_source *initial, const cw_raster_source *layers,
                                size_t layer_count, const cw_warnings *warnings, cw_error *error);
void cw_landscape_close(cw_landscape *landscape);
cw_grid cw_landscape_grid(const cw_landscape *landscape);
/* Collective, within a space's `load`: first the initial raster's values, and after all other initial values the layers
 * and the inactive cells. */
bool cw_landscape_load_initial(cw_landscape *landscape, cw_space *space, cw_error *error);
bool cw_landscape_load_layers(cw_landscape *landscape, cw_space *space, cw_error *error);

/* The rasters of the space of that index, or NULL if it has none. */
cw_landscape *cw_project_landscape(cw_project *project, size_t index);

#endif
