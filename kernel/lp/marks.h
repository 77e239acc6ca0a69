/* The kernel's marks in the undo log. One names a timer and the time that it held. Another, by an odd address, names a
 * counter and what was added to it: subtracting that is right in whatever order slices are undone. */
#ifndef KERNEL_LP_MARKS_H
#define KERNEL_LP_MARKS_H

#include "statesave/layer.h"

/* The history must have room. */
static inline void cw_mark_addition(cw_history *history, uint64_t *counter, uint64_t amount)
{
    cw_history_add_pair(history, amount, (char *)counter + 1, CW_MARK);
}

static inline bool cw_marks_addition(const void *address)
{
    return (uintptr_t)address & 1;
}

/* A cw_mark_visitor that leaves timers alone. */
static inline void cw_undo_addition(void *user, void *address, uint64_t amount)
{
    (void)user;
    if (cw_marks_addition(address))
        *(uint64_t *)((char *)address - 1) -= amount;
}

#endif
