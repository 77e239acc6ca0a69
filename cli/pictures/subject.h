/* What a request means for one grid: which cells to show, and in what colours. */
#ifndef CLI_PICTURES_SUBJECT_H
#define CLI_PICTURES_SUBJECT_H

#include "cli/logs/cell_grid.h"
#include "cli/pictures/request.h"

/* One field of one plane. Planes are numbered row-major over the coordinates after the row and the column. */
typedef struct {
    uint32_t field; /* or CW_PLANE_FIRST_CHANGE */
    int64_t plane;
} channel;

typedef struct {
    picture_request request;
    cell_grid grid;
    int64_t plane_count;
    channel chosen;
    bool has_relief;
    channel relief;
    cw_palette palette; /* on rank 0, if the request has one */
} subject;

/* Given the request and the grid, fills in the rest. Collective. */
bool subject_resolve(subject *self, cw_world *world, cw_error *error);
const char *subject_field_name(const subject *self, uint32_t field);
/* Fills the coordinates from the third on. */
void subject_locate_plane(const subject *self, int64_t plane, int64_t position[CW_MAX_DIMENSIONS]);
/* Such as `1` or `1,0`; empty for a grid of two dimensions. Returns `name`. */
const char *subject_plane_name(const subject *self, int64_t plane, char name[CW_NAME_TEXT]);
/* NULL if there is none. */
const cw_palette *subject_palette(const subject *self);

#endif
