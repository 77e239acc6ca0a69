#include "celldevs/space/pass_setup.h"

#include <stdlib.h>

#include "celldevs/space/ports.h"

static uint64_t cell_id(const cw_frame *frame, ptrdiff_t cell)
{
    return cw_block_cell_id(((const cw_pass *)frame)->block, (size_t)cell);
}

/* Along a row, ids go up in even steps. */
static size_t list_ids(const cw_frame *frame, ptrdiff_t word, uint64_t mask, uint64_t *ids)
{
    const cw_block *block = ((const cw_pass *)frame)->block;
    const cw_layout *layout = &block->space->layout;
    const uint64_t step = (uint64_t)layout->number_step;
    size_t count = 0;
    while (mask) {
        const size_t place = (size_t)word * CW_WORD_BITS + cw_lowest(mask);
        const uint64_t in_row = mask & cw_run_mask(place, (cw_layout_row(layout, place) + 1) * layout->row_size);
        const uint64_t first = cw_block_cell_id(block, place) - cw_lowest(mask) * step;
        CW_FOR_EACH_BIT (lane, 0, in_row)
            ids[count++] = first + lane * step;
        mask ^= in_row;
    }
    return count;
}

static int64_t work_out_coordinate(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension)
{
    int64_t local[CW_MAX_DIMENSIONS];
    cw_layout_locate(&((const cw_pass *)frame)->space->layout, (size_t)cell, local);
    return frame->corner[dimension] + local[dimension];
}

static int64_t look_up_coordinate(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension)
{
    return frame->corner[dimension] + (int64_t)frame->coordinates[dimension * frame->plane_size + cell];
}

static void *allocate(size_t count, size_t size, bool *ok)
{
    void *memory = calloc(count + 1, size);
    *ok &= memory != NULL;
    return memory;
}

/* Waking reads the emitted set at every offset, so it has a margin. */
static size_t margin_words(const cw_layout *layout)
{
    return layout->furthest_offset / CW_WORD_BITS + 2;
}

static size_t margin_places(const cw_layout *layout)
{
    return margin_words(layout) * CW_WORD_BITS;
}

static cw_cell_set allocate_set(const cw_layout *layout, bool *ok)
{
    uint64_t *words = allocate(layout->words + 2 * margin_words(layout) + CW_WORDS_AT_ONCE, sizeof *words, ok);
    return (cw_cell_set){words ? words + margin_words(layout) : NULL,
                         allocate(layout->plane_size, sizeof(uint32_t), ok), 0};
}

static void release_set(const cw_layout *layout, cw_cell_set *cells)
{
    free(cells->set ? cells->set - margin_words(layout) : NULL);
    free(cells->list);
}

/* The linked ports have made all of these names, so none is new to the model. */
static cw_name *look_up_names(cw_model *model, const char *const *names, bool *ok)
{
    const size_t count = cw_names_length(names);
    cw_name *found = allocate(count, sizeof *found, ok);
    for (size_t i = 0; found && i < count; i++)
        found[i] = cw_model_name(model, names[i]);
    return found;
}

static void list_coordinates(cw_pass *pass, bool *ok)
{
    const cw_layout *layout = &pass->space->layout;
    double *planes = allocate(layout->dimensions * layout->plane_size, sizeof *planes, ok);
    for (size_t place = 0; planes && place < layout->plane_size; place++) {
        int64_t local[CW_MAX_DIMENSIONS];
        cw_layout_locate(layout, place, local);
        for (uint32_t d = 0; d < layout->dimensions; d++)
            planes[d * layout->plane_size + place] = (double)local[d];
    }
    pass->frame.coordinates = planes;
    pass->frame.coordinate = look_up_coordinate;
}

static void prepare_for_rules(cw_pass *pass, bool *ok)
{
    const cw_space *space = pass->space;
    const cw_program_facts facts = cw_program_facts_of(space->setup.program);
    const size_t outputs = facts.most_outputs, reach = margin_words(&space->layout);
    const size_t words = (space->layout.words + CW_WORDS_AT_ONCE - 1) / CW_WORDS_AT_ONCE * CW_WORDS_AT_ONCE;
    pass->frame.set_stride = (ptrdiff_t)words;
    pass->frame.table_stride = (ptrdiff_t)(words + 2 * reach);
    pass->runners = cw_program_runners(space->setup.program);
    pass->input_names = look_up_names(space->model, space->setup.scope->inputs, ok);
    pass->output_names = look_up_names(space->model, space->setup.scope->outputs, ok);
    pass->todo = allocate(words, sizeof *pass->todo, ok);
    pass->frame.output_ports = allocate(outputs, sizeof *pass->frame.output_ports, ok);
    pass->frame.output_values = allocate((outputs + 1) * pass->width, sizeof(double), ok);
    pass->frame.next = allocate(space->port_count * pass->plane_size, sizeof(double), ok);
    pass->frame.upcoming[0] = pass->frame.upcoming[1] = pass->frame.next;
    pass->frame.delays = allocate(pass->plane_size, sizeof(double), ok);
    pass->frame.changed = allocate(space->port_count * words, sizeof *pass->frame.changed, ok);
    pass->frame.timed = allocate(CW_MOST_DELAYS * words, sizeof *pass->frame.timed, ok);
    pass->frame.fired = allocate(CW_MOST_CONSTANTS * words, sizeof *pass->frame.fired, ok);
    pass->frame.undecided = allocate(words, sizeof *pass->frame.undecided, ok);
    pass->tables = allocate((words + 2 * reach) * CW_MOST_TABLES, sizeof *pass->tables, ok);
    pass->frame.tables = pass->tables ? pass->tables + reach : NULL;
    pass->frame.reach = (ptrdiff_t)reach - 1;
    if (space->narrow) {
        double *plane = allocate(pass->plane_size + 2 * margin_places(&space->layout), sizeof *plane, ok);
        pass->decoded = plane ? plane + margin_places(&space->layout) : NULL;
        pass->changed_codes = allocate(words, sizeof *pass->changed_codes, ok);
    }
    if (facts.reads_positions)
        list_coordinates(pass, ok);
}

cw_pass *cw_pass_create(cw_space *space)
{
    const cw_simulation *simulation = space->simulation;
    cw_pass *pass = calloc(1, sizeof *pass);
    if (!pass)
        return NULL;
    pass->frame = (cw_frame){.plane_size = (ptrdiff_t)space->layout.plane_size,
                             .offsets = space->layout.offsets,
                             .tolerance = space->type.tolerance,
                             .seed = simulation->options.kernel.seed,
                             .cell_id = cell_id,
                             .list_ids = list_ids,
                             .coordinate = work_out_coordinate,
                             .port_value = cw_read_cell_port,
                             .send = cw_send_from_cell};
    pass->space = space;
    pass->operations = cw_word_operations_for(cw_instruction_set_here());
    pass->width = space->setup.width;
    pass->plane_size = space->layout.plane_size;
    pass->inertial = space->type.delay == CW_INERTIAL;
    pass->plain = pass->width == 1 && space->setup.quantum == 0;
    pass->one_number = pass->plain && space->port_count == 1;
    pass->traced = simulation->logs['D'] || simulation->logs['R'];
    pass->frame.skips_idle_delays = !pass->traced;
    pass->digested = simulation->options.digest;
    pass->last_delay = -1;
    pass->failed_id = UINT64_MAX;
    bool ok = true;
    pass->emitted = allocate_set(&space->layout, &ok);
    pass->woken = allocate_set(&space->layout, &ok);
    pass->superseded = allocate_set(&space->layout, &ok);
    pass->listed_words = allocate(space->layout.words, sizeof *pass->listed_words, &ok);
    pass->value = allocate(pass->width, sizeof(double), &ok);
    pass->variables_watched = allocate(space->variable_count / CW_WORD_BITS + 1, sizeof(uint64_t), &ok);
    pass->variables_before = allocate((size_t)space->variable_count * pass->width, sizeof(double), &ok);
    if (space->setup.program)
        prepare_for_rules(pass, &ok);
    if (ok)
        return pass;
    cw_pass_destroy(pass);
    return NULL;
}

void cw_pass_destroy(cw_pass *pass)
{
    if (!pass)
        return;
    release_set(&pass->space->layout, &pass->emitted);
    release_set(&pass->space->layout, &pass->woken);
    release_set(&pass->space->layout, &pass->superseded);
    free(pass->value);
    free(pass->variables_watched);
    free(pass->variables_before);
    free(pass->input_names);
    free(pass->output_names);
    free(pass->todo);
    free(pass->frame.output_ports);
    free(pass->frame.output_values);
    free(pass->frame.next);
    free(pass->frame.delays);
    free(pass->frame.changed);
    free(pass->frame.timed);
    free(pass->frame.fired);
    free(pass->frame.undecided);
    free(pass->tables);
    free(pass->changed_codes);
    free(pass->decoded ? pass->decoded - margin_places(&pass->space->layout) : NULL);
    free(pass->listed_words);
    free((void *)pass->frame.coordinates);
    free(pass);
}
