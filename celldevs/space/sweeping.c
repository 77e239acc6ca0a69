#include "celldevs/space/sweeping.h"

#include "celldevs/space/narrow.h"
#include "celldevs/space/saving.h"
#include "celldevs/space/staging.h"
#include "celldevs/space/swept_changes.h"

void cw_decode_around(cw_pass *pass, const uint64_t *cells)
{
    const size_t words = pass->space->layout.words, reach = (size_t)pass->frame.reach;
    for (size_t word = 0, done = 0; word < words; word++) {
        if (!cells[word])
            continue;
        const size_t end = word + reach < words ? word + reach + 1 : words;
        cw_decode_words(pass->block, word > done + reach ? word - reach : done, end);
        done = end;
    }
}

/* The tables of one word that holds the palette say for which codes each is true. */
static void tabulate_codes(cw_pass *pass, const cw_rule_runner *runner)
{
    double palette[CW_WORD_BITS] = {0};
    uint64_t codes[CW_MOST_TABLES];
    memcpy(palette, pass->space->palette.values, sizeof pass->space->palette.values);
    cw_frame sample = pass->frame;
    sample.planes = palette;
    sample.plane_size = CW_WORD_BITS;
    sample.tables = codes;
    sample.table_stride = 1;
    runner->tabulate(&sample, &(uint64_t){1});
    for (uint32_t table = 0; table < runner->results->table_count; table++)
        cw_narrow_select(pass->block, (uint32_t)codes[table], pass->frame.tables + table * pass->frame.table_stride);
}

static void save_variables(cw_pass *pass, const uint64_t *todo)
{
    for (size_t word = 0; word < pass->space->layout.words; word++)
        for (uint32_t variable = 0; todo[word] && variable < pass->space->variable_count; variable++)
            cw_save_word(pass, pass->space->planes.variables + variable, word, todo[word], variable == 0);
}

static void count_undecided(cw_pass *pass)
{
    uint64_t count = 0, least_id = UINT64_MAX;
    for (size_t word = 0; word < pass->space->layout.words; word++) {
        CW_FOR_EACH_BIT (place, word, pass->frame.undecided[word]) {
            const uint64_t id = cw_block_cell_id(pass->block, place);
            least_id = id < least_id ? id : least_id;
            count++;
        }
        pass->frame.undecided[word] = 0;
    }
    if (count)
        cw_node_count(pass->node, CW_UNDECIDED_RULES, least_id, count);
}

void cw_sweep_cells(cw_pass *pass, const cw_rule_runner *runner, uint64_t *todo)
{
    if (pass->saving && pass->space->variable_count)
        save_variables(pass, todo);
    if (pass->narrow)
        tabulate_codes(pass, runner);
    else
        runner->tabulate(&pass->frame, todo);
    if (pass->narrow && runner->results->uses_lanes)
        cw_decode_around(pass, todo);
    double *const scratch = pass->frame.next, *const staged = cw_begin_staging(pass, runner->results);
    pass->frame.next = staged ? staged : scratch;
    runner->sweep(&pass->frame, todo);
    if (runner->results->finds_undecided)
        count_undecided(pass);
    if (!staged || !cw_stage(pass, runner->results->delays[0] * CW_MILLISECOND))
        cw_schedule_swept(pass, runner->results);
    pass->frame.next = scratch;
}
