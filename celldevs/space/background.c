#include "celldevs/space/background.h"

#include <stdlib.h>

#include "celldevs/space/evaluation.h"
#include "celldevs/space/layout_plan.h"
#include "celldevs/space/pass_setup.h"
#include "celldevs/space/values.h"

/* Beyond these, the probe would cost more than it is likely to save. */
#define MOST_NEIGHBORS_SET 4e6
#define MOST_PLACES 1e6

static void disturb(const cw_frame *frame)
{
    ((cw_pass *)frame)->disturbed = true;
}

static uint64_t ask_id(const cw_frame *frame, ptrdiff_t cell)
{
    (void)cell;
    disturb(frame);
    return 0;
}

static int64_t ask_coordinate(const cw_frame *frame, ptrdiff_t cell, uint32_t dimension)
{
    (void)dimension;
    return (int64_t)ask_id(frame, cell);
}

static void ask_port(const cw_frame *frame, ptrdiff_t cell, uint32_t input, double *value)
{
    (void)input;
    cw_store_number(value, ((const cw_pass *)frame)->width, (double)ask_id(frame, cell));
}

static void send(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *value)
{
    (void)output;
    (void)value;
    ask_id(frame, cell);
}

/* Along each dimension, the cells near either border differ from each other, and one stands for all the rest. */
static int64_t cases_along(const cw_space *space, uint32_t d)
{
    const int64_t cases = space->reach_low[d] + space->reach_high[d] + 1;
    return space->type.wrapped ? 1 : cases < space->type.size[d] ? cases : space->type.size[d];
}

static bool is_inside(const cw_space *space, const int64_t *which, uint32_t neighbor)
{
    bool inside = true;
    for (uint32_t d = 0; !space->type.wrapped && d < space->type.dimensions; d++) {
        const int64_t size = space->type.size[d];
        const int64_t own = which[d] <= space->reach_low[d] ? which[d] : size - (cases_along(space, d) - which[d]);
        inside &= (uint64_t)(own + cw_space_offset(space, neighbor, d)) < (uint64_t)size;
    }
    return inside;
}

static void set_neighborhood(cw_pass *pass, const int64_t *which)
{
    const cw_space *space = pass->space;
    const size_t place = (size_t)space->layout.origin;
    cw_store_number(pass->value, pass->width, NAN);
    for (uint32_t k = 0; k < space->type.neighbor_count; k++) {
        const double *value = is_inside(space, which, k) ? space->background : pass->value;
        for (uint32_t port = 0; port < space->port_count; port++) {
            cw_copy_value(cw_pass_value(pass, pass->ports, port, place + (size_t)space->layout.offsets[k]), value,
                          pass->width);
            cw_copy_value(cw_pass_value(pass, pass->reference, port, place), space->background, pass->width);
        }
    }
    for (uint32_t i = 0; i < space->variable_count; i++)
        cw_copy_value(cw_pass_value(pass, pass->frame.variables, i, place), space->background + (i + 1) * pass->width,
                      pass->width);
}

static bool rules_leave_alone(cw_pass *pass, uint32_t rules, size_t place)
{
    cw_frame *frame = &pass->frame;
    const cw_rule_runner *runner = &pass->runners[rules];
    bool alone = runner->evaluate(runner->code, frame, (ptrdiff_t)place) == CW_RULE_FIRED && !isnan(frame->delay);
    for (uint32_t i = 0; alone && i < frame->output_count; i++)
        alone = cw_values_equal(frame->output_values + (size_t)i * pass->width, pass->space->background, pass->width,
                                frame->tolerance, pass->space->setup.quantum);
    return alone;
}

static bool leaves_alone(cw_pass *pass, int32_t rules)
{
    const cw_space *space = pass->space;
    const size_t place = (size_t)space->layout.origin;
    bool alone =
        rules == CW_NO_RULES ? space->type.transition != NULL : rules_leave_alone(pass, (uint32_t)rules, place);
    if (alone && rules == CW_NO_RULES)
        space->type.transition(&(cw_cell){pass, place}, space->type.parameters);
    for (uint32_t i = 0; alone && i < space->variable_count; i++)
        alone = cw_same_bits(cw_pass_value(pass, pass->frame.variables, i, place),
                             space->background + (i + 1) * pass->width, pass->width);
    return alone && !pass->disturbed;
}

static bool all_cases_are_quiet(cw_pass *pass)
{
    const cw_space *space = pass->space;
    const cw_zone *zones = space->zones.data;
    pass->probing = true;
    pass->frame.cell_id = ask_id;
    pass->frame.coordinate = ask_coordinate;
    pass->frame.port_value = ask_port;
    pass->frame.send = send;
    cw_box cases = {0};
    for (uint32_t d = 0; d < space->type.dimensions; d++)
        cases.high[d] = cases_along(space, d) - 1;
    cw_box which = cases;
    bool quiet = true;
    do {
        set_neighborhood(pass, which.low);
        quiet = leaves_alone(pass, space->setup.local_rules);
        for (size_t i = 0; quiet && i < CW_COUNT(space->zones, cw_zone); i++)
            quiet = leaves_alone(pass, (int32_t)zones[i].rules);
    } while (quiet && cw_box_advance(&cases, space->type.dimensions, CW_NONE, which.low));
    return quiet;
}

static bool is_affordable(const cw_space *space)
{
    const size_t zones = CW_COUNT(space->zones, cw_zone);
    double cost = (double)space->type.neighbor_count * (double)(1 + zones);
    double places = space->planes.count * space->setup.width;
    for (uint32_t d = 0; d < space->type.dimensions; d++) {
        cost *= (double)cases_along(space, d);
        places *= (double)(space->reach_low[d] + space->reach_high[d] + 1);
    }
    return cost <= MOST_NEIGHBORS_SET && places <= MOST_PLACES;
}

/* The probe works in a copy of the space that has one block, of one cell. */
bool cw_background_is_quiet(const cw_space *space)
{
    if (space->layer_count || space->planes.quantum != CW_NONE || !is_affordable(space))
        return false;
    cw_space copy = *space;
    copy.narrow = false;
    cw_tiling single = {.dimensions = space->type.dimensions};
    for (uint32_t d = 0; d < single.dimensions; d++)
        single.largest[d] = single.smallest[d] = single.count[d] = 1;
    cw_error ignored;
    cw_pass *pass = cw_layout_init(&copy.layout, &copy, &single, &ignored) ? cw_pass_create(&copy) : NULL;
    cw_block block = {.space = &copy,
                      .planes = calloc(copy.planes.count * cw_plane_doubles(&copy) + 1, sizeof(double)),
                      .inputs = calloc(((size_t)copy.broadcast_count + 1) * copy.setup.width, sizeof(double))};
    for (size_t i = 0; block.inputs && i < copy.broadcast_count; i++)
        cw_store_number(block.inputs + i * copy.setup.width, copy.setup.width, NAN);
    copy.pass = pass;
    cw_node node = {.simulation = space->simulation};
    const bool quiet = pass && block.planes && block.inputs && all_cases_are_quiet(cw_pass_open(&block, &node));
    free(block.planes);
    free(block.inputs);
    cw_pass_destroy(pass);
    cw_layout_release(&copy.layout);
    return quiet;
}
