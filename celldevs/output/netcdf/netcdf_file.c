#include "celldevs/output/netcdf/netcdf_file.h"

#include "config.h"

#ifdef NETCDF_LIBRARY

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "celldevs/output/netcdf/netcdf_library.h"
#include "celldevs/raster/grid_mapping.h"
#include "celldevs/raster/landscape.h"
#include "celldevs/space/setup.h"

enum { MOST_NAME = 200, DEFLATE_LEVEL = 1, AXIS_BLOCK = 4096 };

/* The dimensions are time, the further coordinates, y and x, as GDAL wants them. */
struct cw_netcdf_file {
    cw_netcdf_library nc;
    const cw_netcdf_layout *layout;
    int dimensions[1 + CW_MAX_DIMENSIONS];
    int time, ports[CW_MAX_PLANES + 1];
    bool has_crs;
};

bool cw_netcdf_available(cw_error *error)
{
    cw_netcdf_library library;
    return cw_netcdf_load(&library, error);
}

/* Where a dimension of the space stands among the file's. */
static uint32_t place_of(const cw_netcdf_file *self, uint32_t dimension)
{
    const uint32_t count = self->layout->grid->dimensions;
    return count == 1 ? 1 : dimension < 2 ? count - 1 + dimension : dimension - 1;
}

static void put_text(cw_netcdf_file *self, int variable, const char *name, const char *text)
{
    if (text)
        CW_NC(&self->nc, nc_put_att_text, variable, name, strlen(text), text);
}

static void put_numbers(cw_netcdf_file *self, int variable, const char *name, const double *numbers, size_t count)
{
    CW_NC(&self->nc, nc_put_att_double, variable, name, NC_DOUBLE, count, numbers);
}

typedef struct {
    const char *name, *axis, *standard_name, *long_name, *units;
    double first, step;
} axis;

static int define_axis(cw_netcdf_file *self, uint32_t place, size_t length, const axis *wanted)
{
    int variable = 0;
    CW_NC(&self->nc, nc_def_dim, wanted->name, length, &self->dimensions[place]);
    CW_NC(&self->nc, nc_def_var, wanted->name, NC_DOUBLE, 1, &self->dimensions[place], &variable);
    put_text(self, variable, "axis", wanted->axis);
    put_text(self, variable, "standard_name", wanted->standard_name);
    put_text(self, variable, "long_name", wanted->long_name);
    put_text(self, variable, "units", wanted->units);
    return variable;
}

static void add_axis(cw_netcdf_file *self, uint32_t dimension, const axis *wanted)
{
    const size_t length = (size_t)self->layout->grid->size[dimension];
    const int variable = define_axis(self, place_of(self, dimension), length, wanted);
    for (size_t first = 0; first < length; first += AXIS_BLOCK) {
        double values[AXIS_BLOCK];
        const size_t count = MIN(AXIS_BLOCK, length - first);
        for (size_t i = 0; i < count; i++)
            values[i] = wanted->first + (double)(first + i) * wanted->step;
        CW_NC(&self->nc, nc_put_vara_double, variable, &first, &count, values);
    }
}

/* Without rasters the bottom left corner is the origin. y always falls, so that row 0 is at the top of a plot. */
static cw_placement placement_of(const cw_netcdf_layout *layout)
{
    const cw_placement *map = layout->landscape ? cw_raster_placement(cw_landscape_reference(layout->landscape)) : NULL;
    if (map && map->kind != CW_MAP_UNPLACED)
        return *map;
    const double metres = cw_space_appearance(layout->grid->space)->cell_width, side = metres > 0 ? metres : 1;
    return (cw_placement){
        .top = (double)layout->grid->size[0] * side, .cell_width = side, .cell_height = side, .unit = metres > 0};
}

static void add_map_axes(cw_netcdf_file *self, const cw_placement *map)
{
    const bool degrees = map->kind == CW_MAP_GEOGRAPHIC;
    char scaled[64];
    snprintf(scaled, sizeof scaled, "%.15g m", map->unit);
    const char *units = map->unit == 1 ? "m" : map->unit > 0 ? scaled : "1";
    const double scale = degrees && fabs(map->unit * 180 / M_PI - 1) > 1e-9 ? map->unit * 180 / M_PI : 1;
    if (self->layout->grid->dimensions > 1)
        add_axis(self, 0,
                 &(axis){"y", "Y", degrees ? "latitude" : "projection_y_coordinate", "y of the cell's centre",
                         degrees ? "degrees_north" : units, scale * (map->top - map->cell_height / 2),
                         -scale * map->cell_height});
    add_axis(self, self->layout->grid->dimensions > 1,
             &(axis){"x", "X", degrees ? "longitude" : "projection_x_coordinate", "x of the cell's centre",
                     degrees ? "degrees_east" : units, scale * (map->left + map->cell_width / 2),
                     scale * map->cell_width});
}

static void add_crs(cw_netcdf_file *self, const cw_placement *map)
{
    cw_grid_mapping mapping;
    self->has_crs = map->system && cw_raster_grid_mapping(cw_landscape_reference(self->layout->landscape), &mapping);
    if (!self->has_crs)
        return;
    int variable = 0;
    CW_NC(&self->nc, nc_def_var, "crs", NC_INT, 0, NULL, &variable);
    put_text(self, variable, "grid_mapping_name", mapping.name);
    for (const cw_mapping_parameter *each = mapping.parameters; each->name; each++)
        put_numbers(self, variable, each->name, each->values, each->count);
    put_text(self, variable, "crs_wkt", mapping.wkt);
    free(mapping.wkt);
}

/* CF allows only letters, digits and underscores. Returns the end. */
static char *put_plain_name(char *at, const char *text)
{
    for (size_t i = 0; text[i] && i < MOST_NAME; i++)
        *at++ =
            (char)(strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", text[i]) ? text[i] : '_');
    *at = '\0';
    return at;
}

static void choose_name(const cw_netcdf_file *self, const char *port, char name[NC_MAX_NAME])
{
    char *end = put_plain_name(stpcpy(name, *port >= 'a' && *port <= 'z' ? "" : "port_"), port);
    for (int other, number = 2; self->nc.nc_inq_varid(self->nc.id, name, &other) == NC_NOERR; number++)
        sprintf(end, "_%d", number);
}

/* Flags stand for single values, so a class that holds several whole numbers rules them out. */
static void put_flags(cw_netcdf_file *self, int variable, const cw_value_class *classes)
{
    size_t count = 0;
    for (; classes && classes[count].name; count++)
        if (classes[count].low != floor(classes[count].low) || classes[count].high > classes[count].low + 1)
            return;
    double *values = count ? calloc(count, sizeof *values) : NULL;
    char *meanings = count ? calloc(count, MOST_NAME + 2) : NULL, *end = meanings;
    for (size_t i = 0; values && meanings && i < count; i++) {
        values[i] = classes[i].low;
        end = put_plain_name(stpcpy(end, i ? " " : ""), classes[i].name);
    }
    if (values && meanings) {
        put_numbers(self, variable, "flag_values", values, count);
        put_text(self, variable, "flag_meanings", meanings);
    }
    free(values);
    free(meanings);
}

static void add_port(cw_netcdf_file *self, uint32_t port)
{
    const cw_cell_grid *grid = self->layout->grid;
    const cw_port_look look = cw_space_look(grid->space, grid->fields[port]);
    char name[NC_MAX_NAME];
    choose_name(self, look.port, name);
    size_t chunk[1 + CW_MAX_DIMENSIONS] = {1};
    for (uint32_t d = 0; d < grid->dimensions; d++)
        chunk[place_of(self, d)] = d < 2 ? (size_t)self->layout->piece[d] : 1;
    int *variable = &self->ports[port];
    CW_NC(&self->nc, nc_def_var, name, NC_DOUBLE, 1 + (int)grid->dimensions, self->dimensions, variable);
    CW_NC(&self->nc, nc_def_var_chunking, *variable, NC_CHUNKED, chunk);
    CW_NC(&self->nc, nc_def_var_deflate, *variable, true, true, DEFLATE_LEVEL);
    /* Chunks are written whole and once, so a cache would only take memory. */
    CW_NC(&self->nc, nc_set_var_chunk_cache, *variable, 1, 1, 1);
    put_numbers(self, *variable, "_FillValue", &(double){NAN}, 1);
    put_text(self, *variable, "long_name", look.port);
    put_text(self, *variable, "units", look.unit ? look.unit : look.is_time ? "s" : "1");
    put_text(self, *variable, "grid_mapping", self->has_crs ? "crs" : NULL);
    put_flags(self, *variable, look.classes);
}

static void define(cw_netcdf_file *self)
{
    const cw_cell_grid *grid = self->layout->grid;
    put_text(self, NC_GLOBAL, "Conventions", "CF-1.8");
    put_text(self, NC_GLOBAL, "title", grid->name);
    put_text(self, NC_GLOBAL, "source", PACKAGE_STRING);
    self->time =
        define_axis(self, 0, self->layout->times,
                    &(axis){"time", "T", "time", "simulated time", .units = "seconds since 1970-01-01 00:00:00"});
    put_text(self, self->time, "calendar", "standard");
    put_text(self, self->time, "comment", "The date only stands for the start of the run.");
    for (uint32_t d = 2; d < grid->dimensions; d++) {
        char name[16] = "z";
        if (d > 2)
            snprintf(name, sizeof name, "z%u", d - 1);
        add_axis(self, d, &(axis){name, .long_name = "coordinate of the cell, from 0", "1", .step = 1});
    }
    const cw_placement map = placement_of(self->layout);
    add_map_axes(self, &map);
    add_crs(self, &map);
    for (uint32_t port = 0; port < grid->port_count; port++)
        add_port(self, port);
}

static bool check(const cw_netcdf_file *self, cw_error *error)
{
    return !self->nc.status ||
           cw_error_set(error, "cannot write %s: %s", self->layout->name, self->nc.nc_strerror(self->nc.status));
}

cw_netcdf_file *cw_netcdf_file_create(const char *path, const cw_netcdf_layout *layout, cw_error *error)
{
    /* libnetcdf would take some relative names for addresses. */
    char absolute[PATH_MAX];
    cw_netcdf_file *self = realpath(path, absolute) ? calloc(1, sizeof *self) : NULL;
    if (!self) {
        cw_error_set(error, "cannot write %s: %s", layout->name, strerror(errno));
    } else if (cw_netcdf_load(&self->nc, error)) {
        self->layout = layout;
        errno = 0;
        cw_netcdf_note(&self->nc, self->nc.nc_create(absolute, NC_NETCDF4 | NC_CLOBBER, &self->nc.id));
        const bool is_open = !self->nc.status;
        define(self);
        if (check(self, error))
            return self;
        if (is_open)
            self->nc.nc_close(self->nc.id);
    }
    free(self);
    return NULL;
}

bool cw_netcdf_file_put_time(cw_netcdf_file *self, size_t time, int64_t ns, cw_error *error)
{
    CW_NC(&self->nc, nc_put_vara_double, self->time, &time, &(size_t){1}, &(double){(double)ns / CW_SECOND});
    return check(self, error);
}

bool cw_netcdf_file_put_cells(cw_netcdf_file *self, size_t time, uint32_t port, const cw_window *window,
                              const double *values, cw_error *error)
{
    size_t first[1 + CW_MAX_DIMENSIONS] = {time}, count[1 + CW_MAX_DIMENSIONS] = {1};
    for (uint32_t d = 0; d < self->layout->grid->dimensions; d++) {
        first[place_of(self, d)] = (size_t)window->first[d];
        count[place_of(self, d)] = (size_t)window->count[d];
    }
    CW_NC(&self->nc, nc_put_vara_double, self->ports[port], first, count, values);
    return check(self, error);
}

bool cw_netcdf_file_close(cw_netcdf_file *self, cw_error *error)
{
    if (!self)
        return true;
    const int earlier = self->nc.status;
    errno = 0;
    cw_netcdf_note(&self->nc, self->nc.nc_close(self->nc.id));
    const bool ok = !earlier && check(self, error);
    free(self);
    return ok;
}

#endif
