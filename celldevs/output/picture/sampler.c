#include "celldevs/output/picture/sampler.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "celldevs/output/picture/colour/relief.h"

/* A grid of one dimension is a single row. */
static int64_t row_count(const cw_cell_grid *grid)
{
    return grid->dimensions > 1 ? grid->size[0] : 1;
}

static int64_t column_count(const cw_cell_grid *grid)
{
    return grid->size[grid->dimensions > 1];
}

static void set_step(cw_sampler *self, int64_t step)
{
    self->step = step;
    self->rows = (int)howmany(row_count(&self->selection->grid), step);
    self->columns = (int)howmany(column_count(&self->selection->grid), step);
}

/* So many channels share the cells of two full ones. */
static bool set_resolution(cw_sampler *self, int64_t side, size_t sharing, cw_error *error)
{
    const cw_cell_grid *grid = &self->selection->grid;
    set_step(self, howmany(MAX(row_count(grid), column_count(grid)), side));
    while (cw_sampler_cells(self) > 1 && cw_sampler_cells(self) * sharing > (size_t)(2 * side * side))
        set_step(self, self->step + 1);
    if (!self->selection->draws)
        return true;
    self->values = calloc(cw_sampler_cells(self) * self->channel_count, sizeof *self->values);
    self->light = self->selection->has_relief ? malloc(cw_sampler_cells(self)) : NULL;
    return (self->values && (self->light || !self->selection->has_relief)) || cw_error_set(error, "out of memory");
}

bool cw_sampler_init_chosen(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error)
{
    *self = (cw_sampler){.selection = selection, .channel_count = 1, .channels = {selection->chosen}};
    return set_resolution(self, side, 1, error);
}

bool cw_sampler_init_ports(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error)
{
    *self = (cw_sampler){.selection = selection, .channel_count = selection->grid.port_count};
    for (uint32_t port = 0; port < self->channel_count; port++)
        self->channels[port] = (cw_channel){port, selection->chosen.plane};
    return set_resolution(self, side, 1, error);
}

bool cw_sampler_narrow(cw_sampler *self, size_t channel, cw_error *error)
{
    cw_frame_store wide = self->store;
    const size_t cells = cw_sampler_cells(self);
    self->channels[0] = self->channels[channel];
    self->channel_count = 1;
    if (!wide.file)
        return true;
    bool ok = cw_frame_store_open(&self->store, cells, wide.keeps_repeats, error);
    self->store.thinnings = wide.thinnings + 1;
    for (size_t frame = 0; ok && frame < wide.count; frame++)
        ok = cw_frame_store_load(&wide, frame, error) &&
             cw_frame_store_add(&self->store, cw_frame_store_time(&wide, frame), wide.values + channel * cells, error);
    cw_frame_store_release(&wide);
    return ok;
}

bool cw_sampler_init_all(cw_sampler *self, const cw_selection *selection, int64_t side, cw_error *error)
{
    *self = (cw_sampler){.selection = selection};
    const uint32_t ports = selection->grid.port_count, fields = ports + (selection->chosen.field >= ports);
    const int64_t stride = howmany(selection->plane_count, MOST_CHANNELS / fields);
    for (uint32_t field = 0; field < fields; field++)
        for (int64_t plane = selection->chosen.plane % stride; plane < selection->plane_count; plane += stride)
            self->channels[self->channel_count++] =
                (cw_channel){field < ports ? field : selection->chosen.field, plane};
    return set_resolution(self, side, self->channel_count, error);
}

bool cw_sampler_init_whole(cw_sampler *self, const cw_sampler *other, size_t most, cw_error *error)
{
    const cw_selection *selection = other->selection;
    const int64_t rows = row_count(&selection->grid), columns = column_count(&selection->grid);
    *self = (cw_sampler){.selection = selection};
    for (size_t i = 0; i < other->channel_count; i++)
        if (other->channels[i].field == selection->chosen.field)
            self->channels[self->channel_count++] = other->channels[i];
    if ((double)rows * (double)columns * (double)self->channel_count <= (double)most)
        return set_resolution(self, MAX(rows, columns), 1, error);
    *self = (cw_sampler){0};
    return true;
}

size_t cw_sampler_cells(const cw_sampler *self)
{
    return (size_t)self->rows * (size_t)self->columns;
}

uint64_t cw_sampler_signature(const cw_sampler *self)
{
    const char *space = self->selection->grid.name;
    uint64_t hash = cw_hash_bytes((uint64_t)self->step, space, strlen(space));
    for (size_t i = 0; i < self->channel_count; i++) {
        const int64_t facts[] = {self->channels[i].field, self->channels[i].plane};
        hash = cw_hash_bytes(hash, facts, sizeof facts);
    }
    return hash;
}

static bool read_channel(const cw_sampler *self, cw_channel which, double *values, cw_error *error)
{
    const cw_cell_grid *grid = &self->selection->grid;
    cw_window window = {0};
    for (uint32_t d = 0; d < grid->dimensions; d++) {
        window.step[d] = self->step;
        window.count[d] = d < 2 ? howmany(grid->size[d], self->step) : 1;
    }
    cw_selection_locate_plane(self->selection, which.plane, window.first);
    return cw_cell_grid_read(grid, which.field, &window, values, error);
}

bool cw_sampler_read_light(cw_sampler *self, cw_error *error)
{
    if (!self->selection || !self->selection->has_relief)
        return true;
    if (!read_channel(self, self->selection->relief, self->values, error))
        return false;
    if (self->light)
        cw_relief_light(self->values, self->rows, self->columns, self->light);
    return true;
}

bool cw_sampler_read(cw_sampler *self, cw_error *error)
{
    for (size_t i = 0; i < self->channel_count; i++)
        if (!read_channel(self, self->channels[i], self->values ? self->values + i * cw_sampler_cells(self) : NULL,
                          error))
            return false;
    return true;
}

void cw_sampler_release(cw_sampler *self)
{
    cw_frame_store_release(&self->store);
    free(self->values);
    free(self->light);
}
