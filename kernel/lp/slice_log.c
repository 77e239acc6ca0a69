#include "kernel/lp/slice_log.h"

#include "kernel/lp/handler.h"

enum { SERIAL_BITS = 40 };

/* NULL, with the run abandoned, when memory runs out. */
static cw_logged_slice *append(cw_lp *lp, cw_object_id object, cw_time time, size_t sent)
{
    cw_logged_slice *logged =
        cw_record_append(&lp->kernel->slice_log.records, time, object, sizeof *logged + sent * sizeof *logged->sent);
    if (logged)
        *logged = (cw_logged_slice){.serial = ((uint64_t)lp->mail.placement << SERIAL_BITS) +
                                              ++lp->instruments.slices_logged};
    else
        cw_lp_abandon(lp, "out of memory");
    return logged;
}

static cw_site site_of(const cw_context *context, const cw_stored_event *bag)
{
    cw_lp *lp = context->lp;
    const cw_population *population = &lp->kernel->population;
    return population->site_of && context->object->id < population->count && cw_list_bag(lp, bag)
               ? population->site_of(context, lp->bag.data, CW_COUNT(lp->bag, cw_event))
               : CW_ANYWHERE;
}

void cw_log_slice(const cw_context *context, const cw_stored_event *bag)
{
    const cw_object_id object = context->object->id;
    size_t count = 0;
    for (const cw_stored_event *event = context->sent; event; event = event->next_sent)
        count += event->envelope.receiver != object;
    cw_logged_slice *logged = append(context->lp, object, context->now, count);
    if (!logged)
        return;
    logged->work = context->work;
    logged->site = site_of(context, bag);
    cw_queue_key *next = logged->sent;
    for (const cw_stored_event *event = context->sent; event; event = event->next_sent)
        if (event->envelope.receiver != object)
            *next++ = cw_key_of(cw_due(&event->envelope), event->envelope.receiver);
}

void cw_log_undone(cw_lp *lp, const cw_slice *slice)
{
    append(lp, slice->object->id, slice->time, 0);
}
