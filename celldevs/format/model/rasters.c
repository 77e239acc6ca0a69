#include "celldevs/format/model/rasters.h"

#include <string.h>

#include "celldevs/format/ma/keys.h"
#include "celldevs/raster/ground.h"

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

/* Takes `band NAME` or `:NAME` off the end of the words, unless that looks like more of a file's name. */
static cw_words take_band(cw_words *words)
{
    size_t mark = 1;
    while (mark + 1 < words->count && strcmp(words->items[mark].text, "band") != 0 &&
           strcmp(words->items[mark].text, ":") != 0)
        mark++;
    if (mark + 1 >= words->count || strpbrk(words->items[words->count - 1].text, "./\\"))
        return (cw_words){0};
    const cw_words band = {words->items + mark + 1, words->count - mark - 1};
    words->count = mark;
    return band;
}

static bool name_band(cw_arena *arena, cw_words words, const char **band, cw_error *error)
{
    const cw_word *first = words.items, *last = first + words.count - 1;
    const bool as_written = first->where.line_text == last->where.line_text && cw_word_spelling(first) != first->text &&
                            cw_word_spelling(last) != last->text;
    const char *start = cw_word_spelling(first);
    const size_t length =
        as_written ? (size_t)(cw_word_spelling(last) - start) + strlen(last->text) : strlen(first->text);
    const size_t quote = length > 2 && start[0] == '"' && start[length - 1] == '"';
    *band = cw_arena_text(arena, start + quote, length - 2 * quote, error);
    return *band;
}

static bool find_source(cw_sources *sources, cw_words words, cw_raster_source *source, cw_error *error)
{
    const cw_words band = sources->legacy_rules ? (cw_words){0} : take_band(&words);
    cw_word path;
    if (!cw_words_file(sources, words, &path, error))
        return false;
    *source =
        (cw_raster_source){path.text, NULL, path.where, &sources->warnings, .legacy_rules = sources->legacy_rules};
    return !band.count || name_band(&sources->arena, band, &source->band, error);
}

static bool find_initial(cw_loaded_space *space, cw_raster_source *source, cw_error *error)
{
    cw_sources *sources = &space->project->sources;
    cw_key *key = cw_ask(space->section, "initialRaster");
    cw_words words = cw_key_words(key);
    if (take_band(&words).count) {
        key->names_files = true;
        return find_source(sources, cw_key_words(key), source, error);
    }
    cw_word path;
    if (!cw_ask_file(space->section, "initialRaster", &path, error))
        return false;
    *source =
        (cw_raster_source){path.text, NULL, path.where, &sources->warnings, .legacy_rules = sources->legacy_rules};
    return true;
}

static bool add_layer(cw_sources *sources, cw_words words, layer_list *layers, cw_error *error)
{
    if (words.count < 2)
        return cw_error_at(error, &words.items->where, "a layer needs a name and then a file");
    cw_raster_source source;
    return find_source(sources, (cw_words){words.items + 1, words.count - 1}, &source, error) &&
           cw_names_add(&sources->arena, &layers->names, words.items->text, error) &&
           cw_list_add(&sources->arena, &layers->files, &source, sizeof source, error);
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

static void plan_reuse(const cw_load_options *options, cw_raster_source *source)
{
    source->keeps_cells = options->keeps_rasters;
    for (size_t i = 0; source->path && !source->lent && options->lender && i < options->lender->spaces.count; i++)
        source->lent = cw_landscape_lend(cw_loaded_space_at(options->lender, i)->landscape, source);
}

static bool count_sidecars_as_inputs(cw_loaded_space *space, cw_error *error)
{
    const cw_raster *raster;
    for (size_t i = 0; (raster = cw_landscape_raster(space->landscape, i)); i++)
        for (const char *path = NULL; (path = cw_raster_sidecar_after(raster, path));)
            if (!cw_sources_add(&space->project->sources, path, error))
                return false;
    return true;
}

/* Only models in C use the size of a cell. */
static void note_cell_size(cw_loaded_space *space)
{
    const cw_placement *map = cw_raster_placement(cw_landscape_reference(space->landscape));
    const cw_grid grid = cw_landscape_grid(space->landscape);
    if (!space->binding || cw_key_find(space->section, "cellSize"))
        return;
    if (map->kind == CW_MAP_UNNAMED && !cw_seems_in_degrees(map))
        cw_parameter_note(space->section,
                          "no raster names a coordinate system, so the cell size of %g is taken as metres",
                          map->cell_width);
    else if (map->system && (grid.cell_width != map->cell_width * map->unit || map->kind == CW_MAP_GEOGRAPHIC))
        cw_parameter_note(space->section, "a cell at the centre of the map is %.4g m by %.4g m on the ground",
                          grid.cell_width, grid.cell_height);
}

bool cw_load_rasters(cw_loaded_space *space, cw_error *error)
{
    cw_sources *sources = &space->project->sources;
    layer_list layers = {0};
    cw_raster_source initial;
    if (!find_initial(space, &initial, error) || !find_layers(space, &layers, error))
        return false;
    if (!initial.path && !layers.files.count)
        return true;
    if (!cw_sources_agree(sources, true, error))
        return false;
    plan_reuse(&space->project->options, &initial);
    for (size_t i = 0; i < layers.files.count; i++)
        plan_reuse(&space->project->options, (cw_raster_source *)layers.files.items + i);
    space->type.layers = layers.names.items;
    space->landscape = cw_landscape_open(sources->world, initial.path ? &initial : NULL, layers.files.items,
                                         layers.files.count, error);
    sources->failure_shared = !space->landscape;
    if (!space->landscape)
        return false;
    note_cell_size(space);
    return count_sidecars_as_inputs(space, error);
}
