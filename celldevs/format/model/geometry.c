#include "celldevs/format/model/geometry.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/format/ma/keys.h"

/* ---- Rasters ---- */

typedef struct {
    cw_list names, files;
} layer_list;

/* A later layer of the same name replaces the earlier, whose file then need not exist. */
static bool is_replaced(const cw_key *key, size_t index)
{
    const char *name = cw_key_repeat(key, index).items->text;
    while (++index < key->starts.count)
        if (cw_key_repeat(key, index).count && !strcmp(cw_key_repeat(key, index).items->text, name))
            return true;
    return false;
}

static bool add_layer(cw_sources *sources, cw_words words, layer_list *layers, cw_error *error)
{
    if (words.count < 2)
        return cw_error_at(error, &words.items->where, "a layer needs a name and then a file");
    cw_word path;
    return cw_words_file(sources, (cw_words){words.items + 1, words.count - 1}, &path, error) &&
           cw_names_add(&sources->pool, &layers->names, words.items->text, error) &&
           cw_list_add(&sources->pool, &layers->files, &(cw_raster_source){path.text, path.where},
                       sizeof(cw_raster_source), error);
}

static bool find_layers(cw_loaded_space *space, layer_list *layers, cw_error *error)
{
    cw_key *key = cw_ask(space->section, "layer");
    if (!key)
        return true;
    key->names_files = true;
    if (key->starts.count >= CW_MAX_PLANES)
        return cw_error_at(error, &key->name.where, "a space may have at most %d ports and layers", CW_MAX_PLANES);
    for (size_t i = 0; i < key->starts.count; i++) {
        const cw_words words = cw_key_repeat(key, i);
        if (words.count && !is_replaced(key, i) && !add_layer(&space->project->sources, words, layers, error))
            return false;
    }
    return true;
}

static bool open_rasters(cw_loaded_space *space, cw_error *error)
{
    cw_sources *sources = &space->project->sources;
    layer_list layers = {0};
    cw_word path;
    if (!cw_ask_file(space->section, "initialRaster", &path, error) || !find_layers(space, &layers, error))
        return false;
    if (!path.text && !layers.files.count)
        return true;
    if (!cw_sources_agree(sources, true, error))
        return false;
    const cw_raster_source initial = {path.text, path.where};
    space->type.layers = layers.names.items;
    space->landscape = cw_landscape_open(sources->world, path.text ? &initial : NULL, layers.files.items,
                                         layers.files.count, &sources->warnings, error);
    sources->failure_shared = !space->landscape;
    return space->landscape;
}

/* ---- Size ---- */

static bool read_dim(cw_loaded_space *space, cw_cursor *cursor, cw_error *error)
{
    cw_space_type *type = &space->type;
    const cw_cursor start = *cursor;
    cursor->at += cw_cursor_span(cursor, "(");
    if (!strchr(start.at, '('))
        *cursor = start;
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

/* ---- Neighbourhood ---- */

/* The text around the parentheses, usually the space's name, means nothing. */
static bool read_offset(cw_loaded_space *space, cw_cursor *cursor, int32_t *offset, cw_error *error)
{
    const cw_cursor start = *cursor;
    cursor->at += cw_cursor_span(cursor, "(");
    if (!cw_cursor_more(cursor) || *cursor->at != '(')
        return cw_cursor_expected(&start, "a neighbour's offset, such as (0,-1)", error);
    int64_t position[CW_MAX_DIMENSIONS];
    if (!cw_read_position(cursor, space->type.dimensions, position, error))
        return false;
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        if (llabs(position[d]) > INT32_MAX)
            return cw_cursor_refuse(&start, error, "an offset may reach at most %d cells", INT32_MAX);
        offset[d] = (int32_t)position[d];
    }
    cw_finish_position(cursor, "", &space->project->sources.warnings);
    return true;
}

static bool has_offset(const cw_list *offsets, const int32_t *offset, size_t size)
{
    for (size_t i = 0; i < offsets->count; i++)
        if (!memcmp((const char *)offsets->items + i * size, offset, size))
            return true;
    return false;
}

static bool read_neighbors(cw_loaded_space *space, cw_error *error)
{
    cw_cursor cursor;
    if (!cw_ask_text(space->section, "neighbors", &cursor, error))
        return false;
    if (!cursor.word_count)
        return space->binding || cw_require(space->section, "neighbors", error);
    const size_t size = space->type.dimensions * sizeof(int32_t);
    cw_list offsets = {0};
    for (int32_t offset[CW_MAX_DIMENSIONS]; cw_cursor_more(&cursor);) {
        const cw_cursor start = cursor;
        if (!read_offset(space, &cursor, offset, error))
            return false;
        if (has_offset(&offsets, offset, size))
            continue;
        if (offsets.count == CW_MAX_NEIGHBORS)
            return cw_cursor_refuse(&start, error, "a cell may have at most %d neighbours", CW_MAX_NEIGHBORS);
        if (!cw_list_add(&space->project->sources.pool, &offsets, offset, size, error))
            return false;
    }
    space->type.neighbors = offsets.items;
    space->type.neighbor_count = (uint32_t)offsets.count;
    return has_offset(&offsets, (int32_t[CW_MAX_DIMENSIONS]){0}, size) ||
           cw_parameter_refuse(space->section, "neighbors", error, "neighbors must include the cell itself, (0%.*s)",
                               2 * ((int)space->type.dimensions - 1), ",0,0,0,0,0,0,0");
}

bool cw_load_geometry(cw_loaded_space *space, cw_error *error)
{
    return open_rasters(space, error) && read_written_size(space, error) &&
           (!space->landscape || take_raster_size(space, error)) && read_neighbors(space, error);
}
