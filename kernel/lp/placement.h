/* What the layer above asks of a kernel that has a population. */
#ifndef KERNEL_LP_PLACEMENT_H
#define KERNEL_LP_PLACEMENT_H

#include "kernel/lp/lp.h"

/* In place of cw_kernel_add. Optional functions may be filled in later, until the first run. */
static inline cw_population *cw_kernel_population(cw_kernel *kernel)
{
    return &kernel->population;
}

/* The user pointer of a member of an LP of this process, which is created if need be. NULL when memory runs out. */
void *cw_kernel_member(cw_kernel *kernel, cw_object_id id);
/* Shows every member that exists in this process. */
void cw_kernel_visit_members(const cw_kernel *kernel, void (*visit)(void *user, void *member), void *user);
/* Collective: the time of the latest slice that called cw_work and has committed, since the kernel was made. */
int64_t cw_kernel_worked_ns(const cw_kernel *kernel);
/* For the work of time zero that members are spared by not existing. A run with modelled costs pays for it all the
 * same, evenly on all LPs, and does not count it as useful. */
void cw_kernel_charge(cw_kernel *kernel, uint64_t work);
/* Once objects and their events are in place: after the barrier at time zero, a resumption or a migration. */
void cw_kernel_settle(cw_kernel *kernel);

#endif
