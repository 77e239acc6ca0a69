/* The rasters of one cell space, on a common grid. */
#ifndef CELLDEVS_RASTER_LANDSCAPE_H
#define CELLDEVS_RASTER_LANDSCAPE_H

#include <cellwarp/celldevs.h>

#include "celldevs/raster/raster.h"

/* Collective. `initial` may be NULL; `layers` are in the order of the space's layers. */
cw_landscape *cw_landscape_open(cw_world *world, const cw_raster_source *initial, const cw_raster_source *layers,
                                size_t layer_count, cw_error *error);
void cw_landscape_close(cw_landscape *landscape);
/* The raster whose georeferencing stands for all. */
const cw_raster *cw_landscape_reference(const cw_landscape *landscape);
/* The layers, then any initial raster, then NULL. */
const cw_raster *cw_landscape_raster(const cw_landscape *landscape, size_t index);
/* Gives a layer that has no limits those of another, whose place it will take. */
void cw_landscape_limit_like(cw_landscape *landscape, uint32_t layer, uint32_t other);
/* Its raster of that file and band, or NULL. The landscape may be NULL. */
cw_raster *cw_landscape_lend(const cw_landscape *landscape, const cw_raster_source *wanted);
/* Collective: reads every cell, to find what loading would refuse. */
bool cw_landscape_check(const cw_landscape *landscape, cw_error *error);
/* Collective, within a space's `load`: first the initial raster's values, and after all other initial values the layers
 * and the inactive cells. */
bool cw_landscape_load_initial(cw_landscape *landscape, cw_space *space, cw_error *error);
bool cw_landscape_load_layers(cw_landscape *landscape, cw_space *space, cw_error *error);

#endif
