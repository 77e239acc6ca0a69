/* What a loaded model says about a space beyond its cw_space_type. Mistakes are kept in the model. */
#ifndef CELLDEVS_SPACE_SETUP_H
#define CELLDEVS_SPACE_SETUP_H

#include <cellwarp/celldevs.h>

#include "celldevs/rules/program.h"

/* Inclusive at both ends. */
typedef struct {
    int64_t low[CW_MAX_DIMENSIONS], high[CW_MAX_DIMENSIONS];
} cw_box;

#define CW_NO_RULES (-1)

/* At a time, a layer takes the values of another. */
typedef struct {
    int64_t ns;
    uint32_t layer, source;
    bool is_repeat; /* an earlier entry has the same layer */
} cw_reload;

/* All that it points to must outlive the space. */
typedef struct {
    const cw_program *program; /* NULL if the type has a transition in C */
    const cw_rule_scope *scope;
    const cw_location *where;
    int32_t local_rules;
    uint32_t width; /* of values; see frame.h */
    int64_t default_delay;
    double quantum, quantum_ratio;
    cw_quantum_strategy quantum_strategy;
    /* The background: what a cell's ports and variables hold at first, unless `load` says otherwise. The default is 0.
     */
    cw_value background;
    const double *background_variables;
    bool has_rasters; /* `load` will give it layers or inactive cells */
    bool starts_full; /* `load` is expected to set much of the space */
    /* Collective: sets the cells that differ from the background. */
    bool (*load)(void *user, cw_space *space, cw_error *error);
    void *user;
    const cw_reload *reloads; /* if there are any, the last broadcast brings the index of each when it is due */
    uint32_t reload_count;
} cw_space_setup;

void cw_space_set_up(cw_space *space, const cw_space_setup *setup);
/* The box lies inside the space. Later zones win. */
void cw_space_add_zone(cw_space *space, const cw_box *box, uint32_t rules);
/* The rules that run when a port from cw_cell_input_port receives a value. */
void cw_space_handle_input(cw_space *space, cw_port port, uint32_t rules);
/* From a partition file: boxes that cover the space once. */
void cw_space_place(cw_space *space, const cw_box *box, uint32_t lp);

/* Whether the cells can be kept in a few bits. If only a rule prevents that, `rule` is where it stands, and else NULL.
 */
bool cw_may_be_narrow(const cw_space *space, const cw_location **rule);

/* For `load`. Cells of other ranks are skipped. A value sets all of a cell's ports. */
void cw_space_set_value(cw_space *space, const int64_t *position, cw_value value);
/* Cells that follow one another row-major, from the cell of that number. */
void cw_space_set_numbers(cw_space *space, uint64_t first, const double *numbers, size_t count);
void cw_space_set_variables(cw_space *space, const int64_t *position, const double *variables);

typedef enum {
    CW_WINDOW_VALUES, /* all ports */
    CW_WINDOW_LAYER,
    CW_WINDOW_ACTIVITY /* `?` makes a cell inactive: it shows `?` and never runs */
} cw_window_target;

/* Fills `values` row-major for a box inside the space. */
typedef bool cw_window_reader(void *user, const cw_box *box, double *values, cw_error *error);

/* For `load`, and not collective: asks only for this rank's blocks, and for a layer their halos too. */
bool cw_space_load_windows(cw_space *space, cw_window_target target, uint32_t layer, cw_window_reader *read, void *user,
                           cw_error *error);

/* Of the space's simulation; NULL if it has none. */
cw_world *cw_space_world(const cw_space *space);
/* For `load`: the rank that holds the cell of that number, and as `count` how many cells from there on it surely holds.
 */
uint32_t cw_space_holder(const cw_space *space, uint64_t cell, uint64_t *count);

/* Cells that follow one another in a window. */
typedef struct {
    size_t index, count;  /* row-major, among the window's cells */
    const double *values; /* whole values of cw_space_width doubles; valid during the call */
    size_t stride;        /* doubles from one value to the next; may be 0 */
} cw_row;

typedef void cw_row_visitor(void *user, const cw_row *row);

/* Between runs, and not collective: shows this rank's cells of a window, in any order. Each cell is shown on exactly
 * one rank. False, on every rank, if there is no such plane or no simulation. */
bool cw_space_visit(const cw_space *space, uint32_t plane, const cw_window *window, cw_row_visitor *visit, void *user);
/* The same for a whole plane, where the order of the cells does not matter: a row may stand for all the cells of a
 * block that have one value, and its index means nothing. */
bool cw_space_visit_unordered(const cw_space *space, uint32_t plane, cw_row_visitor *visit, void *user);
uint32_t cw_space_width(const cw_space *space);

/* What a model says of how its space should be shown. The lists may be NULL. */
typedef struct {
    const cw_port_look *looks;
    const cw_marker *markers;
    double cell_width; /* metres, or 0 */
} cw_appearance;

const cw_appearance *cw_space_appearance(const cw_space *space);

static inline cw_value cw_value_of(const double *stored, uint32_t width)
{
    if (width > 1 && stored[0] > 0)
        return (cw_value){.kind = CW_TUPLE, .length = (uint32_t)stored[0], .numbers = stored + 1};
    return (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = stored + (width > 1)};
}

#endif
