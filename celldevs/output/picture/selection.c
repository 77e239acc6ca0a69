#include "celldevs/output/picture/selection.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { DEFAULT_FRAME_RATE = 12 };

static bool resolve_plane(cw_selection *self, cw_error *error)
{
    const cw_cell_grid *grid = &self->grid;
    const cw_picture_options *options = &self->options;
    const uint32_t further = grid->dimensions > 2 ? grid->dimensions - 2 : 0;
    if (options->plane_coordinates > further && (further || options->plane_coordinates > 1 || options->plane[0]))
        return cw_error_set(error,
                            "--plane gives too many coordinates: %s has %" PRIu32 " after the row and the column",
                            grid->name, further);
    self->plane_count = 1;
    for (uint32_t k = 0; k < further; k++) {
        const int64_t size = grid->size[2 + k];
        if (options->plane[k] < 0 || options->plane[k] >= size)
            return cw_error_set(error,
                                "--plane: %" PRId64 " is outside %s, where that coordinate runs from 0 to %" PRId64,
                                options->plane[k], grid->name, size - 1);
        self->plane_count *= size;
        self->chosen.plane = self->chosen.plane * size + options->plane[k];
    }
    return true;
}

static bool resolve_port(cw_selection *self, cw_error *error)
{
    const char *port = self->options.port;
    if (!port || strcasecmp(port, CW_FIRST_CHANGE) != 0)
        return !port || cw_cell_grid_field(&self->grid, port, &self->chosen.field, error);
    if (self->grid.replayed[0])
        return cw_error_set(error, "--port " CW_FIRST_CHANGE " needs a run of the model, not a log");
    self->chosen.field = CW_PLANE_FIRST_CHANGE;
    cw_space_track_first_change(self->grid.space);
    return true;
}

static bool resolve_relief(cw_selection *self, cw_error *error)
{
    const char *name = self->options.relief;
    self->relief.plane = self->chosen.plane;
    if (name && !strcasecmp(name, "none"))
        return true;
    if (name) {
        self->has_relief = cw_cell_grid_field(&self->grid, name, &self->relief.field, error);
        return self->has_relief;
    }
    /* The colours of a .pal file stay as they are unless the user asks. */
    cw_error absence;
    self->has_relief = !self->options.palette &&
                       cw_cell_grid_field(&self->grid, "elevation", &self->relief.field, &absence) &&
                       self->relief.field >= self->grid.port_count;
    return true;
}

static bool check_options(const cw_picture_options *options, cw_error *error)
{
    const cw_colour_options *colours = &options->colours;
    if (options->interval < 0 || options->side > CW_MAX_PICTURE_SIDE || options->frames_a_second > CW_MAX_FRAME_RATE)
        return cw_error_set(error, "the interval, the side or the frame rate of a picture is out of range");
    if ((unsigned)colours->ramp > CW_RAMP_GREY || (unsigned)colours->kind > CW_SCALE_LOG)
        return cw_error_set(error, "there is no such ramp or kind of scale");
    const bool rises = isfinite(colours->low) && isfinite(colours->high) && colours->low < colours->high;
    return !colours->has_range || (rises && (colours->kind != CW_SCALE_LOG || colours->low > 0)) ||
           cw_error_set(error, "the range of a scale must rise, and start above 0 if the scale is logarithmic");
}

cw_port_look cw_selection_look(const cw_selection *self, uint32_t field)
{
    if (field == CW_PLANE_FIRST_CHANGE)
        return (cw_port_look){.is_time = true};
    const bool is_port = self->grid.space && field < self->grid.port_count;
    return is_port ? cw_space_look(self->grid.space, self->grid.fields[field]) : (cw_port_look){0};
}

void cw_selection_choose_field(cw_selection *self, uint32_t field)
{
    self->chosen.field = field;
    const cw_colour_options *colours = &self->options.colours;
    const cw_value_class *classes = cw_selection_look(self, self->chosen.field).classes;
    if (classes && self->options.palette)
        cw_palette_name(&self->palette, classes);
    else if (classes && !colours->has_ramp && colours->ramp == CW_RAMP_HEAT && !colours->has_range &&
             colours->kind == CW_SCALE_AUTO)
        cw_palette_of_classes(classes, &self->palette);
}

bool cw_selection_resolve(cw_selection *self, cw_world *world, cw_error *error)
{
    self->draws = cw_world_rank(world) == 0;
    if (!self->options.frames_a_second)
        self->options.frames_a_second = DEFAULT_FRAME_RATE;
    if (!check_options(&self->options, error) || !resolve_plane(self, error) || !resolve_port(self, error) ||
        !resolve_relief(self, error))
        return false;
    const char *path = self->draws ? self->options.palette : NULL;
    if (!cw_world_agree(world, !path || cw_palette_read(path, &self->palette, error), error))
        return false;
    cw_selection_choose_field(self, self->chosen.field);
    return true;
}

const char *cw_selection_field_name(const cw_selection *self, uint32_t field)
{
    return field == CW_PLANE_FIRST_CHANGE ? "first change" : self->grid.fields[field];
}

void cw_selection_locate_plane(const cw_selection *self, int64_t plane, int64_t position[CW_MAX_DIMENSIONS])
{
    for (uint32_t d = self->grid.dimensions; d-- > 2; plane /= self->grid.size[d])
        position[d] = plane % self->grid.size[d];
}

const char *cw_selection_plane_name(const cw_selection *self, int64_t plane, char name[CW_NAME_TEXT])
{
    int64_t position[CW_MAX_DIMENSIONS];
    cw_selection_locate_plane(self, plane, position);
    char *at = name;
    *at = '\0';
    for (uint32_t d = 2; d < self->grid.dimensions; d++)
        at += sprintf(at, "%s%" PRId64, d > 2 ? "," : "", position[d]);
    return name;
}

cw_colour_options cw_selection_colours(const cw_selection *self, uint32_t field)
{
    const cw_colour_options *given = &self->options.colours;
    cw_colour_options colours = field == self->chosen.field ? *given : (cw_colour_options){.ramp = given->ramp};
    if (!given->has_ramp && given->ramp == CW_RAMP_HEAT && cw_selection_look(self, field).is_water)
        colours.ramp = CW_RAMP_WATER;
    return colours;
}

cw_appearance cw_selection_appearance(const cw_selection *self)
{
    return self->grid.space && self->grid.dimensions > 1 ? *cw_space_appearance(self->grid.space) : (cw_appearance){0};
}

void cw_selection_begin_histogram(const cw_selection *self, uint32_t field, cw_histogram *values, cw_palette *spare)
{
    const cw_port_look look = cw_selection_look(self, field);
    values->is_time = look.is_time;
    if (field == self->chosen.field) {
        values->palette = self->palette.count ? &self->palette : NULL;
    } else if (look.classes) {
        cw_palette_of_classes(look.classes, spare);
        values->palette = spare;
    }
}
