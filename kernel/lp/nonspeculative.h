/* Objects that never speculate. One that is next in the queue holds its LP back until its time is safe. */
#ifndef KERNEL_LP_NONSPECULATIVE_H
#define KERNEL_LP_NONSPECULATIVE_H

#include "kernel/lp/lp.h"

static inline bool cw_has_nonspeculative(const cw_kernel *kernel)
{
    return kernel->nonspeculative.count;
}

static inline bool cw_never_speculates(const cw_kernel *kernel, cw_object_id id)
{
    return cw_id_map_find(&kernel->nonspeculative, id);
}

/* Whether the LP's next slice is that of such an object. */
static inline bool cw_next_never_speculates(cw_lp *lp)
{
    return cw_has_nonspeculative(lp->kernel) && cw_never_speculates(lp->kernel, cw_key_index(cw_lp_first(lp)->key));
}

#endif
