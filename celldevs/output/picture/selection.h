/* What the picture options mean for one grid: which cells to show, and in what colours. */
#ifndef CELLDEVS_OUTPUT_PICTURE_SELECTION_H
#define CELLDEVS_OUTPUT_PICTURE_SELECTION_H

#include "celldevs/output/cell_grid.h"
#include "celldevs/output/picture/colour/scale.h"
#include "celldevs/space/setup.h"

/* One field of one plane. Planes are numbered row-major over the coordinates after the row and the column. */
typedef struct {
    uint32_t field; /* or CW_PLANE_FIRST_CHANGE */
    int64_t plane;
} cw_channel;

typedef struct {
    cw_picture_options options;
    cw_cell_grid grid;
    bool draws; /* this is rank 0 */
    int64_t plane_count;
    cw_channel chosen;
    bool has_relief;
    cw_channel relief;
    cw_palette palette; /* on rank 0, if the options or the model give one */
} cw_selection;

/* Given the options and the grid, fills in the rest. Collective. */
bool cw_selection_resolve(cw_selection *self, cw_world *world, cw_error *error);
/* Makes it the chosen one, with the colours that the model gives it. */
void cw_selection_choose_field(cw_selection *self, uint32_t field);
cw_port_look cw_selection_look(const cw_selection *self, uint32_t field);
/* The user's range and kind of scale are for the chosen field. */
cw_colour_options cw_selection_colours(const cw_selection *self, uint32_t field);
/* All zero for a log without its model. */
cw_appearance cw_selection_appearance(const cw_selection *self);
const char *cw_selection_field_name(const cw_selection *self, uint32_t field);
/* Fills the coordinates from the third on. */
void cw_selection_locate_plane(const cw_selection *self, int64_t plane, int64_t position[CW_MAX_DIMENSIONS]);
/* Such as `1` or `1,0`; empty for a grid of two dimensions. Returns `name`. */
const char *cw_selection_plane_name(const cw_selection *self, int64_t plane, char name[CW_NAME_TEXT]);
/* Gives an empty histogram the field's palette and unit. `spare` may come to hold that palette. */
void cw_selection_begin_histogram(const cw_selection *self, uint32_t field, cw_histogram *values, cw_palette *spare);

#endif
