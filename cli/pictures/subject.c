#include "cli/pictures/subject.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool resolve_plane(subject *self, cw_error *error)
{
    const cell_grid *grid = &self->grid;
    const picture_request *request = &self->request;
    const uint32_t further = grid->dimensions > 2 ? grid->dimensions - 2 : 0;
    if (request->plane_coordinates > further && (further || request->plane_coordinates > 1 || request->plane[0]))
        return cw_error_set(error,
                            "--plane gives too many coordinates: %s has %" PRIu32 " after the row and the column",
                            grid->name, further);
    self->plane_count = 1;
    for (uint32_t k = 0; k < further; k++) {
        const int64_t size = grid->size[2 + k];
        if (request->plane[k] >= size)
            return cw_error_set(error,
                                "--plane: %" PRId64 " is outside %s, where that coordinate runs from 0 to %" PRId64,
                                request->plane[k], grid->name, size - 1);
        self->plane_count *= size;
        self->chosen.plane = self->chosen.plane * size + request->plane[k];
    }
    return true;
}

static bool resolve_port(subject *self, cw_error *error)
{
    const char *port = self->request.port;
    if (!port || strcasecmp(port, FIRST_CHANGE) != 0)
        return !port || cell_grid_field(&self->grid, port, &self->chosen.field, error);
    if (self->grid.replayed[0])
        return cw_error_set(error, "--port " FIRST_CHANGE " needs a run of the model, not a log");
    self->chosen.field = CW_PLANE_FIRST_CHANGE;
    cw_space_track_first_change(self->grid.space);
    return true;
}

static bool resolve_relief(subject *self, cw_error *error)
{
    const char *name = self->request.relief;
    self->relief.plane = self->chosen.plane;
    if (name && !strcasecmp(name, "none"))
        return true;
    if (name) {
        self->has_relief = cell_grid_field(&self->grid, name, &self->relief.field, error);
        return self->has_relief;
    }
    /* The colours of a .pal file stay as they are unless the user asks. */
    cw_error absence;
    self->has_relief = !self->request.palette &&
                       cell_grid_field(&self->grid, "elevation", &self->relief.field, &absence) &&
                       self->relief.field >= self->grid.port_count;
    return true;
}

bool subject_resolve(subject *self, cw_world *world, cw_error *error)
{
    if (!resolve_plane(self, error) || !resolve_port(self, error) || !resolve_relief(self, error))
        return false;
    const char *path = self->request.palette;
    return cw_world_agree(world, !path || cw_world_rank(world) != 0 || cw_palette_read(path, &self->palette, error),
                          error);
}

const char *subject_field_name(const subject *self, uint32_t field)
{
    return field == CW_PLANE_FIRST_CHANGE ? "first change (s)" : self->grid.fields[field];
}

void subject_locate_plane(const subject *self, int64_t plane, int64_t position[CW_MAX_DIMENSIONS])
{
    for (uint32_t d = self->grid.dimensions; d-- > 2; plane /= self->grid.size[d])
        position[d] = plane % self->grid.size[d];
}

const char *subject_plane_name(const subject *self, int64_t plane, char name[CW_NAME_TEXT])
{
    int64_t position[CW_MAX_DIMENSIONS];
    subject_locate_plane(self, plane, position);
    char *at = name;
    *at = '\0';
    for (uint32_t d = 2; d < self->grid.dimensions; d++)
        at += sprintf(at, "%s%" PRId64, d > 2 ? "," : "", position[d]);
    return name;
}

const cw_palette *subject_palette(const subject *self)
{
    return self->request.palette ? &self->palette : NULL;
}
