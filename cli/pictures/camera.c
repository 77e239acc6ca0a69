#include "cli/pictures/camera.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "cli/pictures/colour/relief.h"
#include "kernel/hash.h"

/* A grid of one dimension is a single row. */
static int64_t row_count(const cell_grid *grid)
{
    return grid->dimensions > 1 ? grid->size[0] : 1;
}

static int64_t column_count(const cell_grid *grid)
{
    return grid->size[grid->dimensions > 1];
}

static void set_step(camera *self, int64_t step)
{
    self->step = step;
    self->rows = (int)howmany(row_count(&self->subject->grid), step);
    self->columns = (int)howmany(column_count(&self->subject->grid), step);
}

/* Many channels share the cells of two full ones. */
static bool focus(camera *self, int64_t side, cw_error *error)
{
    const cell_grid *grid = &self->subject->grid;
    set_step(self, howmany(MAX(row_count(grid), column_count(grid)), side));
    while (camera_cells(self) > 1 && camera_cells(self) * self->channel_count > (size_t)(2 * side * side))
        set_step(self, self->step + 1);
    self->values = calloc(camera_cells(self) * self->channel_count, sizeof *self->values);
    self->light = self->subject->has_relief ? malloc(camera_cells(self)) : NULL;
    return (self->values && (self->light || !self->subject->has_relief)) || cw_error_set(error, "out of memory");
}

bool camera_aim_at_chosen(camera *self, const subject *seen, int64_t side, cw_error *error)
{
    *self = (camera){.subject = seen, .channel_count = 1, .channels = {seen->chosen}};
    return focus(self, side, error);
}

bool camera_aim_at_all(camera *self, const subject *seen, int64_t side, cw_error *error)
{
    *self = (camera){.subject = seen};
    const uint32_t ports = seen->grid.port_count, fields = ports + (seen->chosen.field >= ports);
    const int64_t stride = howmany(seen->plane_count, MOST_CHANNELS / fields);
    for (uint32_t field = 0; field < fields; field++)
        for (int64_t plane = seen->chosen.plane % stride; plane < seen->plane_count; plane += stride)
            self->channels[self->channel_count++] = (channel){field < ports ? field : seen->chosen.field, plane};
    return focus(self, side, error);
}

size_t camera_cells(const camera *self)
{
    return (size_t)self->rows * (size_t)self->columns;
}

uint64_t camera_signature(const camera *self)
{
    const char *space = self->subject->grid.name;
    uint64_t hash = cw_hash_bytes((uint64_t)self->step, space, strlen(space));
    for (size_t i = 0; i < self->channel_count; i++) {
        const int64_t facts[] = {self->channels[i].field, self->channels[i].plane};
        hash = cw_hash_bytes(hash, facts, sizeof facts);
    }
    return hash;
}

static void read_channel(const camera *self, channel which, double *values)
{
    const cell_grid *grid = &self->subject->grid;
    cw_window window = {0};
    for (uint32_t d = 0; d < grid->dimensions; d++) {
        window.step[d] = self->step;
        window.count[d] = d < 2 ? howmany(grid->size[d], self->step) : 1;
    }
    subject_locate_plane(self->subject, which.plane, window.first);
    cell_grid_read(grid, which.field, &window, values);
}

void camera_read_light(camera *self)
{
    if (!self->light)
        return;
    read_channel(self, self->subject->relief, self->values);
    relief_light(self->values, self->rows, self->columns, self->light);
}

void camera_read(camera *self)
{
    for (size_t i = 0; i < self->channel_count; i++)
        read_channel(self, self->channels[i], self->values + i * camera_cells(self));
}

void camera_release(camera *self)
{
    film_release(&self->film);
    free(self->values);
    free(self->light);
}
