#include "celldevs/format/model/size.h"

#include <inttypes.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"

static bool read_dim(cw_loaded_space *space, cw_cursor *cursor, cw_error *error)
{
    cw_space_type *type = &space->type;
    const cw_cursor start = *cursor;
    if (strchr(cursor->at, '('))
        cursor->at += cw_cursor_span(cursor, "(");
    if (!cw_read_coordinates(cursor, type->size, &type->dimensions, error))
        return false;
    if (type->dimensions < 2)
        return cw_cursor_refuse(&start, error, "a space has two or more dimensions; write (1,%" PRId64 ") for a line",
                                type->size[0]);
    for (uint32_t d = 0; d < type->dimensions; d++)
        if (type->size[d] < 1 || type->size[d] > INT32_MAX)
            return cw_cursor_refuse(&start, error, "each size must be from 1 to %d", INT32_MAX);
    if (cw_cursor_more(cursor))
        cw_cursor_warn(cursor, &space->project->sources.warnings, "this is ignored: dim takes one value");
    return true;
}

static bool read_written_size(cw_loaded_space *space, cw_error *error)
{
    cw_section *section = space->section;
    const cw_key *height = cw_ask(section, "height"), *width = cw_ask(section, "width");
    cw_cursor dim;
    if (!cw_ask_text(section, "dim", &dim, error))
        return false;
    if (dim.word_count && (height || width))
        return cw_cursor_refuse(&dim, error, "give either dim, or height and width, not both");
    if (dim.word_count)
        return read_dim(space, &dim, error);
    if (!height && !width)
        return space->landscape || cw_require(section, "dim", error);
    space->type.dimensions = 2;
    return cw_require(section, "height", error) && cw_require(section, "width", error) &&
           cw_ask_integer(section, "height", 1, INT32_MAX, &space->type.size[0], error) &&
           cw_ask_integer(section, "width", 1, INT32_MAX, &space->type.size[1], error);
}

static bool take_raster_size(cw_loaded_space *space, cw_error *error)
{
    cw_space_type *type = &space->type;
    const cw_grid grid = cw_landscape_grid(space->landscape);
    if (type->dimensions && (type->size[0] != grid.rows || type->size[1] != grid.columns))
        return cw_parameter_refuse(space->section, cw_ask(space->section, "dim") ? "dim" : "height", error,
                                   "the rasters have %" PRId64 " rows and %" PRId64
                                   " columns, unlike this size; leave it out to take theirs",
                                   grid.rows, grid.columns);
    type->dimensions = type->dimensions ? type->dimensions : 2;
    type->size[0] = grid.rows;
    type->size[1] = grid.columns;
    return true;
}

bool cw_load_size(cw_loaded_space *space, cw_error *error)
{
    return read_written_size(space, error) && (!space->landscape || take_raster_size(space, error));
}
