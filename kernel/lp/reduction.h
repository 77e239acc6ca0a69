/* The reduction of a GVT round, which the transport carries unless the routing scheme does. */
#ifndef KERNEL_LP_REDUCTION_H
#define KERNEL_LP_REDUCTION_H

#include "kernel/lp/lp.h"

static inline void cw_begin_reduction(cw_lp *lp, const cw_gvt_report *report)
{
    const cw_kernel *kernel = lp->kernel;
    if (kernel->router && kernel->router->begin_reduction)
        kernel->router->begin_reduction(lp, report);
    else
        kernel->transport->begin_reduction(kernel->transport, lp->id, report);
}

static inline bool cw_reduced(cw_lp *lp, cw_gvt_report *total)
{
    const cw_kernel *kernel = lp->kernel;
    return kernel->router && kernel->router->reduced ? kernel->router->reduced(lp, total)
                                                     : kernel->transport->reduced(kernel->transport, lp->id, total);
}

#endif
