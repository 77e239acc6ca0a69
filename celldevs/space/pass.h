/* A pass is one slice of one block. A space has one, whose scratch sets are empty again between slices. */
#ifndef CELLDEVS_SPACE_PASS_H
#define CELLDEVS_SPACE_PASS_H

#include "celldevs/space/block.h"
#include "devs/layer.h"

/* An internal event is a series of entries, each followed by its values. */
typedef enum {
    CW_ENTRY_CELL,       /* transport: a cell of this block emits a value */
    CW_ENTRY_WORD,       /* the same for many cells of the word `place`: their mask comes before the values */
    CW_ENTRY_TIMER,      /* inertial: a cell emits its latest values, if its timer still says so */
    CW_ENTRY_HALO,       /* `count` cells of the halo emit */
    CW_ENTRY_RETRACTION, /* inertial: a cell of the halo does not emit now after all */
    CW_ENTRY_START,      /* every cell emits its initial value */
    CW_ENTRY_FULL_WORD,  /* as CW_ENTRY_WORD, with room for every cell's value */
    /* From here on, cells have no values of their own in the entry. */
    CW_ENTRY_ALIKE,  /* one value, and then the masks of `count` words from `place` on, whose cells all emit it */
    CW_ENTRY_TIMERS, /* as CW_ENTRY_TIMER, for a mask of the word `place` */
    CW_ENTRY_STAGED  /* laid out as CW_ENTRY_ALIKE, but the values are in the staged plane */
} cw_entry_kind;

typedef struct {
    uint32_t place;
    uint16_t count;
    uint8_t port, kind;
} cw_entry;

typedef struct {
    uint64_t *set;
    uint32_t *list; /* in a sparse pass, its members */
    size_t count;
} cw_cell_set;

struct cw_pass {
    cw_frame frame; /* first, so that its callbacks find the pass */
    cw_space *space;
    cw_block *block;
    cw_node *node;
    const cw_rule_runner *runners;
    cw_word_operations operations;
    uint32_t width;
    size_t plane_size;
    double *ports, *reference; /* the block's published values, and those that a new one must differ from */
    bool inertial, narrow;
    bool plain;      /* numbers only, and no quantum */
    bool one_number; /* and only one port */
    bool observed;   /* every message matters: to a log, to the times of first change, or to the strategy */
    bool traced;     /* every evaluation is logged */
    bool digested;
    bool dense;      /* sets are handled a word at a time, not as lists */
    bool swapped;    /* see cw_swap_staged */
    bool few_timers; /* each gets a place in the kernel's queue, where many would rather share an event */
    bool probing;    /* see cw_background_is_quiet */
    bool disturbed;  /* the probe has met a change, or a question whose answer differs from cell to cell */
    bool saving;     /* changes need saving */

    cw_cell_set emitted;
    cw_cell_set woken;      /* in a sparse pass, only the list is kept */
    cw_cell_set superseded; /* halo cells on which a later internal event has had the last word */
    uint64_t *todo, *tables, *changed_codes;
    double *decoded; /* the plane of a narrow space */
    cw_masked_word *listed_words;
    int64_t least_delay, last_delay; /* of the changes that the running cell has made; the last is -1 for none */
    uint64_t failed_id;
    cw_name *input_names, *output_names; /* of the ports that the rules name */
    double *value;                       /* room for one */
    double *variables_before;
    uint64_t *variables_watched; /* those of the running cell that `variables_before` holds */
    cw_error failure;
};

static inline bool cw_is_for_word(const cw_entry *entry)
{
    return entry->kind == CW_ENTRY_WORD || entry->kind > CW_ENTRY_START;
}

static inline uint64_t cw_entry_mask(const cw_entry *entry)
{
    uint64_t mask;
    memcpy(&mask, entry + 1, sizeof mask);
    return mask;
}

static inline cw_pass *cw_pass_open(cw_block *block, cw_node *node)
{
    const cw_space *space = block->space;
    cw_pass *pass = space->pass;
    const size_t plane = pass->plane_size * pass->width;
    pass->block = block;
    pass->node = node;
    pass->saving = node->saving;
    pass->observed = node->saves_idly || node->simulation->logs_any || space->tracks_first_change;
    pass->narrow = space->narrow;
    pass->ports = space->narrow ? pass->decoded : block->planes + space->planes.ports * plane;
    pass->reference = pass->inertial ? block->planes + space->planes.latest * plane : pass->ports;
    pass->frame.planes = pass->ports;
    pass->frame.reference = pass->reference;
    pass->frame.variables = block->planes + space->planes.variables * plane;
    pass->frame.broadcasts = block->inputs;
    pass->frame.corner = block->box.low;
    pass->frame.time_ns = node->now.ns;
    pass->frame.time_ms = (double)node->now.ns / CW_MILLISECOND;
    pass->frame.round = node->round;
    return pass;
}

static inline double *cw_pass_value(const cw_pass *pass, double *planes, uint32_t plane, size_t place)
{
    return planes + (plane * pass->plane_size + place) * pass->width;
}

/* True if the cell is new to the set. */
static inline bool cw_cell_set_add(cw_cell_set *cells, size_t place)
{
    if (cw_has(cells->set, place))
        return false;
    cw_include(cells->set, place);
    cells->list[cells->count++] = (uint32_t)place;
    return true;
}

static inline void cw_cell_set_clear(cw_cell_set *cells)
{
    for (size_t i = 0; i < cells->count; i++)
        cells->set[cells->list[i] / CW_WORD_BITS] = 0;
    cells->count = 0;
}

/* Room for the entry's values, or NULL when memory runs out. */
static inline double *cw_post_entry(cw_pass *pass, uint32_t node, int64_t delay, cw_phase phase, cw_entry entry,
                                    size_t doubles)
{
    cw_entry *posted = cw_node_post(pass->node, node, delay, phase, sizeof entry + doubles * sizeof(double));
    if (!posted)
        return NULL;
    *posted = entry;
    return (double *)(posted + 1);
}

/* Of all the cells that fail in a pass, the one of least id is reported, whatever the order of evaluation. */
bool cw_pass_claims_failure(cw_pass *pass, size_t place);
void cw_pass_fail(cw_pass *pass, size_t place, const cw_location *where, const char *format, ...) CW_PRINTF(4);
/* "the cell NAME at TIME" */
void cw_pass_describe(const cw_pass *pass, size_t place, cw_error *text);

#endif
