#include "kernel/lp/promise.h"

#include "kernel/lp/directory.h"
#include "kernel/lp/outbox.h"

static bool add_neighbor(cw_lp *lp, cw_id_map *known, uint32_t peer)
{
    if (peer == lp->id || cw_id_map_find(known, peer))
        return true;
    cw_channel *channel = cw_channel_to(lp, peer);
    return channel && cw_id_map_claim(known, peer) && cw_buffer_append(&lp->mail.neighbors, &channel, sizeof channel);
}

void cw_find_neighbors(cw_lp *lp)
{
    cw_kernel *kernel = lp->kernel;
    lp->mail.placement++;
    lp->mail.neighbors.size = 0;
    lp->gvt.safe = kernel->safe;
    for (uint32_t i = 0; i < lp->mail.channels.capacity; i++) {
        cw_channel *channel = lp->mail.channels.slots[i].pointer;
        if (channel)
            channel->promised = channel->heard = (cw_time){0};
    }
    const bool listed = kernel->population.list_neighbors && !kernel->added.size,
               relied_on = kernel->protocol->traits.needs_lookahead;
    if (!relied_on && (!listed || !kernel->protocol->promise || kernel->lp_count == 1))
        return;
    cw_buffer ids = {0};
    cw_id_map known = {0};
    bool ok = true;
    for (uint32_t peer = 0; ok && !listed && peer < kernel->lp_count; peer++)
        ok = add_neighbor(lp, &known, peer);
    for (uint32_t i = 0; ok && listed && i < cw_lp_object_count(lp); i++) {
        ids.size = 0;
        ok = kernel->population.list_neighbors(cw_lp_object(lp, i)->user, &ids);
        for (size_t k = 0; ok && k < CW_COUNT(ids, cw_object_id); k++)
            ok = add_neighbor(lp, &known, cw_lp_of_object(kernel, ((const cw_object_id *)ids.data)[k]));
    }
    if (relied_on && !lp->mail.neighbors.size)
        lp->gvt.safe = CW_END_OF_TIME;
    cw_buffer_release(&ids);
    cw_id_map_release(&known);
    if (!ok)
        cw_lp_abandon(lp, "out of memory");
}

void cw_heed_promises(cw_lp *lp)
{
    cw_channel *const *neighbors = lp->mail.neighbors.data;
    cw_time least = lp->mail.neighbors.size ? CW_END_OF_TIME : lp->gvt.safe;
    for (size_t i = 0; i < CW_COUNT(lp->mail.neighbors, cw_channel *); i++)
        least = cw_time_least(least, neighbors[i]->heard);
    lp->gvt.safe = cw_time_greatest(lp->gvt.safe, least);
}

void cw_make_promises(cw_lp *lp, const cw_burst *burst)
{
    lp->mail.worked |= burst->slices != 0;
    if (!lp->mail.neighbors.size || !lp->mail.worked)
        return;
    const int64_t lookahead = lp->kernel->lookahead;
    const cw_time promise = cw_time_after(cw_time_least(cw_lp_next_time(lp), lp->gvt.safe), lookahead);
    cw_channel *const *neighbors = lp->mail.neighbors.data;
    /* A packet for every small advance would cost more than it saves. */
    if (promise.ns - neighbors[0]->promised.ns < (burst->exhausted ? 1 : lookahead / 2 + 1))
        return;
    for (size_t i = 0; i < CW_COUNT(lp->mail.neighbors, cw_channel *); i++)
        cw_mail_promise(lp, neighbors[i], promise);
    lp->mail.worked = false;
}
