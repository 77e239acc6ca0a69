/* Bringing the causes of the LPs' rollbacks to rank 0. */
#include "kernel/lp/blame.h"
#include "kernel/transport/funnel.h"

static bool append(void *list, const void *bytes, size_t size, cw_error *error)
{
    return cw_buffer_append(list, bytes, size) || cw_error_set(error, "out of memory");
}

bool cw_kernel_blame(cw_kernel *kernel, cw_buffer *entries, cw_error *error)
{
    entries->size = 0;
    for (cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++) {
        cw_buffer *own = &lp->instruments.blame;
        cw_blame_merge(own);
        if (!cw_world_funnel(kernel->world, own->data, own->size, append, entries, error))
            return false;
    }
    cw_blame_merge(entries);
    return true;
}
