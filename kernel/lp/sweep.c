#include "kernel/lp/sweep.h"

#include "kernel/lp/directory.h"
#include "kernel/lp/handler.h"

enum { MOST_UNSWEPT_BYTES = 2 << 20 };

static bool is_needed(void *user, cw_queue_key key, const cw_bag *bag)
{
    cw_lp *lp = user;
    const cw_population *population = &lp->kernel->population;
    if (!population->is_obsolete || bag->timer_count || cw_key_index(key) >= population->count)
        return true;
    /* An event that can still be cancelled must be there to be found. */
    for (const cw_stored_event *event = bag->events; event; event = event->next_in_bag)
        if (event->is_reminder || !cw_time_before(cw_sent_at(&event->envelope), lp->gvt.settled))
            return true;
    cw_object *object = cw_need_object(lp->kernel, cw_key_index(key));
    if (!object || !cw_time_before(object->last_run, cw_key_time(key)) || !cw_list_bag(lp, bag->events) ||
        !population->is_obsolete(object->user, cw_key_time(key), lp->bag.data, CW_COUNT(lp->bag, cw_event),
                                 cw_time_before(object->last_run, lp->gvt.settled)))
        return true;
    for (cw_stored_event *event = bag->events, *next; event; event = next) {
        next = event->next_in_bag;
        cw_event_free(&lp->pool, event);
        lp->statistics.events_committed++;
        cw_lp_charge(lp, 1);
    }
    return false;
}

static bool keeps(void *user, cw_queue_key key, const cw_bag *bag)
{
    const bool needed = is_needed(user, key, bag);
    if (needed)
        cw_lp_count_prompt(user, cw_key_index(key), cw_key_time(key));
    return needed;
}

void cw_sweep_obsolete(cw_lp *lp)
{
    const uint64_t allowed = lp->byte_budget < MOST_UNSWEPT_BYTES ? lp->byte_budget : MOST_UNSWEPT_BYTES;
    const bool may_find_any = lp->kernel->population.is_obsolete || lp->annihilated_bytes > allowed;
    if (!lp->kernel->started || !may_find_any || !cw_pending_needs_sweep(&lp->pending, allowed))
        return;
    lp->annihilated_bytes = 0;
    lp->prompt.count = 0;
    cw_pending_sweep(&lp->pending, keeps, lp);
    if (lp->pending.out_of_memory)
        cw_lp_abandon(lp, "out of memory");
}
