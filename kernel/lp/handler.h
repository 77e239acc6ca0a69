/* Calling an object's handler. */
#ifndef KERNEL_LP_HANDLER_H
#define KERNEL_LP_HANDLER_H

#include "kernel/lp/lp.h"

/* Lists a bag in the LP's scratch. False, with the run abandoned, if memory runs out. */
bool cw_list_bag(cw_lp *lp, const cw_stored_event *bag);
/* Runs a slice again to rebuild the state after it. */
void cw_coast_through(cw_lp *lp, const cw_slice *slice);
void cw_handle_several(cw_context *context, const cw_stored_event *bag);

static inline void cw_open_context(cw_context *context, cw_object *object, cw_time now, bool saving, bool silent)
{
    context->object = object;
    context->now = now;
    context->saving = saving;
    context->silent = silent;
    context->hashing = context->timing = context->worked = false;
    context->site = CW_ANYWHERE;
    context->failures = 0;
    context->work = 1;
    context->sent = NULL;
    context->sent_end = &context->sent;
    memset(context->sequence, 0, sizeof context->sequence);
}

static inline void cw_save_fixed_state(cw_context *context, const cw_event *events, size_t count)
{
    cw_object *object = context->object;
    const cw_save_choice choice = cw_save_policy(context, (cw_save_message){'E', true});
    if (choice == CW_SAVE_FIRST_CHANGE && object->saved_epoch == object->epoch)
        return;
    if (object->type->needs_save && !object->type->needs_save(object->state, events, count))
        return;
    object->saved_epoch = object->epoch;
    cw_save(context, object->state, object->type->state_size, 1);
}

static inline void cw_handle_events(cw_context *context, const cw_event *events, size_t count)
{
    cw_object *object = context->object;
    if (context->saving && object->type->state_size)
        cw_save_fixed_state(context, events, count);
    object->type->handle(context, object->state, events, count);
}

static inline void cw_handle_bag(cw_context *context, const cw_stored_event *bag)
{
    const cw_event first = bag ? cw_event_of(bag) : (cw_event){0};
    if (bag && bag->next_in_bag)
        cw_handle_several(context, bag);
    else
        cw_handle_events(context, &first, bag != NULL);
}

#endif
