#include "kernel/lp/placement.h"

#include "kernel/lp/directory.h"
#include "kernel/lp/promise.h"

void *cw_kernel_member(cw_kernel *kernel, cw_object_id id)
{
    const cw_object *object = cw_need_object(kernel, id);
    return object ? object->user : NULL;
}

void cw_kernel_visit_members(const cw_kernel *kernel, void (*visit)(void *user, void *member), void *user)
{
    for (const cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++)
        for (uint32_t i = 0; i < cw_lp_object_count(lp); i++)
            if (cw_lp_object(lp, i)->id < kernel->population.count)
                visit(user, cw_lp_object(lp, i)->user);
}

int64_t cw_kernel_worked_ns(const cw_kernel *kernel)
{
    int64_t latest = 0;
    for (const cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++)
        cw_keep_later(&latest, &lp->worked_ns);
    cw_world_fold(kernel->world, &latest, &(int64_t){0}, sizeof latest, cw_keep_later);
    return latest;
}

void cw_kernel_charge(cw_kernel *kernel, uint64_t work)
{
    if (kernel->options.emulation.event_cost <= 0)
        return;
    for (cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++) {
        const uint64_t share = work / kernel->lp_count + (lp->id < work % kernel->lp_count);
        lp->instruments.owed_work += share;
    }
}

void cw_kernel_settle(cw_kernel *kernel)
{
    kernel->started = true;
    for (cw_lp *lp = kernel->lps; lp < kernel->lps + kernel->hosted; lp++) {
        lp->pending.bytes_after_sweep = lp->pending.bytes;
        cw_find_neighbors(lp);
    }
}
