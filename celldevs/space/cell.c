/* What a transition function in C can do with its cell. Such spaces hold numbers, though in a model that has tuples
 * elsewhere they are stored wide. */
#include <stdarg.h>

#include "celldevs/space/delays.h"
#include "celldevs/space/evaluation.h"
#include "celldevs/space/saving.h"

static double *number_in(const cw_pass *pass, double *planes, uint32_t plane, size_t place)
{
    return cw_pass_value(pass, planes, plane, place) + (pass->width > 1);
}

static __attribute__((cold)) double refuse_index(const cw_cell *cell, const char *what, uint32_t index)
{
    cw_pass_fail(cell->pass, cell->place, cell->pass->space->setup.where, "the space has no %s %u", what, index);
    return NAN;
}

static inline double read_plane(const cw_cell *cell, uint32_t plane, size_t place)
{
    const cw_space *space = cell->pass->space;
    if (plane >= space->port_count + space->layer_count)
        return refuse_index(cell, "plane", plane);
    return *number_in(cell->pass, cell->pass->ports, plane, place);
}

double cw_cell_neighbor(const cw_cell *cell, uint32_t neighbor, uint32_t plane)
{
    if (neighbor >= cell->pass->space->type.neighbor_count)
        return refuse_index(cell, "neighbour", neighbor);
    return read_plane(cell, plane, cell->place + (size_t)cell->pass->frame.offsets[neighbor]);
}

double cw_cell_own(const cw_cell *cell, uint32_t plane)
{
    return read_plane(cell, plane, cell->place);
}

double *cw_cell_variable(cw_cell *cell, uint32_t variable)
{
    cw_pass *pass = cell->pass;
    if (variable >= pass->space->variable_count) {
        *pass->value = refuse_index(cell, "variable", variable);
        return pass->value;
    }
    if (pass->saving)
        cw_watch_variable(pass, variable, cell->place);
    return number_in(pass, pass->frame.variables, variable, cell->place);
}

double cw_cell_broadcast(const cw_cell *cell, uint32_t broadcast)
{
    const cw_pass *pass = cell->pass;
    if (broadcast >= pass->space->broadcast_count)
        return refuse_index(cell, "broadcast", broadcast);
    return pass->block->inputs[broadcast * pass->width + (pass->width > 1)];
}

int64_t cw_cell_coordinate(const cw_cell *cell, uint32_t dimension)
{
    const cw_frame *frame = &cell->pass->frame;
    if (dimension < cell->pass->space->type.dimensions)
        return frame->coordinate(frame, (ptrdiff_t)cell->place, dimension);
    refuse_index(cell, "dimension", dimension);
    return 0;
}

int64_t cw_cell_now(const cw_cell *cell)
{
    return cell->pass->frame.time_ns;
}

cw_random cw_cell_draws(const cw_cell *cell)
{
    const cw_frame *frame = &cell->pass->frame;
    return cw_random_at(frame->seed, frame->cell_id(frame, (ptrdiff_t)cell->place),
                        (cw_time){frame->time_ns, frame->round}, 0);
}

static __attribute__((cold)) void refuse_delay(cw_cell *cell, int64_t delay)
{
    char given[CW_TIME_TEXT], promised[CW_TIME_TEXT];
    cw_cell_fail(cell, "the delay is %s, which is less than the space's lookahead of %s", cw_time_format(delay, given),
                 cw_time_format(cell->pass->space->type.lookahead, promised));
}

void cw_cell_publish(cw_cell *cell, uint32_t port, double value, int64_t delay)
{
    cw_pass *pass = cell->pass;
    cw_store_number(pass->value, pass->width, value);
    if (port >= pass->space->port_count)
        refuse_index(cell, "port", port);
    else if (delay < 0)
        cw_cell_fail(cell, "the delay is negative");
    else if (!cw_is_change(pass, cell->place, port, pass->value))
        return;
    else if (pass->probing)
        pass->disturbed = true;
    else if (delay < pass->space->type.lookahead)
        refuse_delay(cell, delay);
    else
        cw_schedule_change(pass, cell->place, port, pass->value, delay);
}

void cw_cell_fail(cw_cell *cell, const char *format, ...)
{
    cw_error cause;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&cause, format, arguments);
    va_end(arguments);
    cw_pass_fail(cell->pass, cell->place, cell->pass->space->setup.where, "%s", cause.message);
}
