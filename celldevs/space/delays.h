/* Transport and inertial delays: turning a cell's new values into outputs that fall due later. */
#ifndef CELLDEVS_SPACE_DELAYS_H
#define CELLDEVS_SPACE_DELAYS_H

#include "celldevs/space/pass.h"
#include "celldevs/space/values.h"

/* For tuples and quanta. A dynamic quantum moves with each test. */
bool cw_is_change_in_general(cw_pass *pass, size_t place, uint32_t port, const double *value);

static inline bool cw_is_change(cw_pass *pass, size_t place, uint32_t port, const double *value)
{
    if (!pass->plain)
        return cw_is_change_in_general(pass, place, port, value);
    return !cw_numbers_equal(*value, pass->reference[port * pass->plane_size + place], pass->frame.tolerance);
}

void cw_schedule_change(cw_pass *pass, size_t place, uint32_t port, const double *value, int64_t delay);
/* Tells the halos of an inertial cell what it will emit, and with `retracted_delay`, that it will not emit then. */
void cw_show_latest(cw_pass *pass, size_t place, int64_t retracted_delay, int64_t delay);
void cw_set_timer(cw_pass *pass, size_t place, int64_t delay);

/* After all of a cell's changes: an inertial cell has one timer, which the last of them sets. */
static inline void cw_finish_changes(cw_pass *pass, size_t place)
{
    if (pass->last_delay < 0)
        return;
    if (pass->inertial)
        cw_set_timer(pass, place, pass->last_delay);
    pass->last_delay = -1;
}

/* At time zero every cell is due to emit its initial value. */
void cw_schedule_start(cw_pass *pass);

static inline int64_t cw_timer_of(const cw_pass *pass, size_t place)
{
    int64_t due;
    memcpy(&due, cw_pass_value(pass, pass->block->planes, pass->space->planes.timer, place), sizeof due);
    return due;
}

#endif
