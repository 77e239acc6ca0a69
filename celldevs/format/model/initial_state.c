#include "celldevs/format/model/initial_state.h"

#include <math.h>
#include <string.h>

#include "celldevs/format/data/cell_files.h"
#include "celldevs/format/data/cell_router.h"
#include "celldevs/format/ma/keys.h"
#include "celldevs/format/model/initial_rows.h"
#include "celldevs/space/layout.h"

static cw_intake intake_for(const cw_loaded_space *space)
{
    return (cw_intake){
        .sources = &space->project->sources, .program = space->program, .tolerance = space->type.tolerance};
}

static bool read_files(void *source, cw_byte_taker *take, void *user, cw_error *error)
{
    cw_loaded_space *space = source;
    cw_initial_state *initial = &space->initial;
    cw_cell_loader loader = {initial->after_val, &space->type, {.take = take, .user = user}};
    const bool ok = cw_cell_store_play(&initial->val_cells, take, user, error) &&
                    (!initial->map.text || cw_read_map(&loader, initial->map.text, error)) &&
                    (!initial->stvalues.text || cw_read_stvalues(&loader, initial->stvalues.text, error));
    initial->file_hash = loader.intake.hash;
    return cw_cell_batcher_end(&loader.cells, ok, error);
}

bool cw_read_initial_files(cw_loaded_space *space, cw_space *target, cw_error *error)
{
    cw_world *world = space->project->sources.world;
    if (!cw_route_cells(world, target, read_files, space, error))
        return false;
    cw_world_broadcast(world, &space->initial.file_hash, sizeof space->initial.file_hash);
    return true;
}

static bool compute_values(void *user, const cw_box *box, double *values, cw_error *error)
{
    (void)error;
    const cw_space_type *type = user;
    cw_box at = *box;
    do
        *values++ = type->initial_value(at.low, type->parameters);
    while (cw_box_advance(box, type->dimensions, CW_NONE, at.low));
    return true;
}

static bool start_binding(cw_loaded_space *space, cw_space *target, cw_error *error)
{
    if (!space->binding || !space->binding->start)
        return true;
    const bool ok = space->binding->start(target, (void *)space->type.parameters, space->section, error);
    return cw_world_agree(space->project->sources.world, ok, error);
}

static bool apply_initial_state(void *user, cw_space *target, cw_error *error)
{
    cw_loaded_space *space = user;
    const cw_initial_state *initial = &space->initial;
    const bool computed = initial->has_value || !space->type.initial_value ||
                          cw_space_load_windows(target, CW_WINDOW_VALUES, 0, compute_values, &space->type, error);
    if (!cw_world_agree(space->project->sources.world, computed, error) ||
        (space->landscape && !cw_landscape_load_initial(space->landscape, target, error)))
        return false;
    cw_apply_initial_rows(space, target);
    return cw_read_initial_files(space, target, error) &&
           (!space->landscape || cw_landscape_load_layers(space->landscape, target, error)) &&
           start_binding(space, target, error);
}

static bool read_initial_value(cw_loaded_space *space, cw_intake *intake, cw_error *error)
{
    cw_section *section = space->section;
    cw_initial_state *initial = &space->initial;
    cw_cursor cursor;
    if (!cw_ask_text(section, "initialValue", &cursor, error))
        return false;
    initial->has_value = cursor.word_count;
    initial->value = (cw_written_value){.kind = CW_NUMBER, .length = 1};
    if (!initial->has_value)
        return space->binding || cw_ask(section, "initialRaster") || cw_require(section, "initialValue", error);
    if (!cw_intake_read(intake, &cursor, &initial->value, error))
        return false;
    const int length = (int)(cursor.at - cursor.text);
    while (cw_cursor_more(&cursor) && cw_cursor_span(&cursor, "") == (size_t)length &&
           !strncmp(cursor.at, cursor.text, (size_t)length))
        cursor.at += length;
    if (*cursor.at)
        cw_cursor_warn(&cursor, &intake->sources->warnings,
                       "'%.*s' is ignored: initialValue takes one value, and already has '%.*s'",
                       (int)cw_cursor_span(&cursor, ""), cursor.at, length, cursor.text);
    return true;
}

static bool read_state_values(cw_loaded_space *space, cw_error *error)
{
    cw_sources *sources = &space->project->sources;
    const cw_words words = cw_key_words(cw_ask(space->section, "stateValues"));
    const size_t count = cw_names_length(space->type.variables);
    if (words.count && words.count != count)
        return cw_error_at(error, &words.items->where, "there are %zu stateValues for %zu stateVariables", words.count,
                           count);
    double *variables = space->initial.variables = cw_arena_take(&sources->arena, count * sizeof *variables, error);
    for (size_t i = 0; variables && i < count; i++) {
        double number = space->binding ? 0 : NAN;
        if (words.count && !cw_word_number(sources, &words.items[i], &number, error))
            return false;
        variables[i] = cw_single(number);
    }
    return variables;
}

/* Cells cannot be laid out until the longest tuple is known, so a .val is parsed now and its values wait. */
static bool read_val(cw_loaded_space *space, cw_error *error)
{
    cw_initial_state *initial = &space->initial;
    cw_sources *sources = &space->project->sources;
    cw_cell_loader loader = {intake_for(space), &space->type, {.take = cw_cell_store_add, .user = &initial->val_cells}};
    const bool read =
        !initial->val.text || cw_world_rank(sources->world) > 0 || cw_read_val(&loader, initial->val.text, error);
    if (!cw_sources_agree(sources, cw_cell_batcher_end(&loader.cells, read, error), error))
        return false;
    initial->after_val = loader.intake;
    cw_world_broadcast(sources->world, &loader.intake.longest_tuple, sizeof loader.intake.longest_tuple);
    cw_project_admit_tuple(space->project, loader.intake.longest_tuple);
    return true;
}

/* Collective. A value takes from 8 to 24 bytes, so this asks for about one cell in ten. */
static bool is_dense_val(const cw_loaded_space *space)
{
    uint64_t bytes = space->initial.val_cells.bytes;
    cw_world_broadcast(space->project->sources.world, &bytes, sizeof bytes);
    double cells = 1;
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        cells *= (double)space->type.size[d];
    return (double)bytes > cells;
}

bool cw_load_initial_state(cw_loaded_space *space, cw_error *error)
{
    cw_initial_state *initial = &space->initial;
    cw_intake intake = intake_for(space);
    if (!read_initial_value(space, &intake, error) || !cw_load_initial_rows(space, error) ||
        !read_state_values(space, error) || !cw_ask_file(space->section, "initialCellsValue", &initial->val, error) ||
        !cw_ask_file(space->section, "initialMapValue", &initial->map, error) ||
        !cw_ask_file(space->section, "initialVariablesValue", &initial->stvalues, error) || !read_val(space, error))
        return false;
    cw_project_admit_tuple(space->project, intake.longest_tuple);
    space->setup.background = cw_written_view(&initial->value);
    space->setup.background_variables = initial->variables;
    space->setup.has_rasters = space->landscape;
    space->setup.starts_full = is_dense_val(space) || initial->map.text || initial->rows.count;
    space->setup.load = apply_initial_state;
    space->setup.user = space;
    return true;
}
