/* What an object can do while it runs a slice. */
#include "kernel/lp/context.h"

#include <stdarg.h>

#include "kernel/lp/directory.h"
#include "kernel/lp/instruments.h"

cw_time cw_now(const cw_context *context)
{
    return context->now;
}

cw_object_id cw_self(const cw_context *context)
{
    return context->object->id;
}

void *cw_user(const cw_context *context)
{
    return context->object->user;
}

cw_random cw_draws(const cw_context *context)
{
    return cw_random_at(context->lp->kernel->options.seed, context->object->id, context->now, 0);
}

void cw_work(cw_context *context, uint64_t units)
{
    context->worked = true;
    context->work = units > UINT32_MAX ? UINT32_MAX : units ? (uint32_t)units : 1;
}

void cw_abandon(cw_context *context, const char *why)
{
    cw_lp_abandon(context->lp, "%s", why);
}

void cw_fail(cw_context *context, uint64_t key, const char *subject, const char *format, ...)
{
    /* Only the few least keys can be reported, and one beyond all of the first few is not among them. */
    if (context->silent || (context->failures >= CW_FAILURES_NAMED && key >= context->failure_key_bound))
        return;
    if (!context->failures || key > context->failure_key_bound)
        context->failure_key_bound = key;
    cw_error text;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&text, format, arguments);
    va_end(arguments);
    if (!cw_failures_add(&context->lp->failures, context->object->id, context->now, context->failures++, key, subject,
                         text.message))
        cw_abandon(context, "out of memory");
}

static __attribute__((cold, noinline)) void refuse_send(cw_context *context, const char *what)
{
    char time[CW_TIME_TEXT];
    cw_fail(context, context->object->id, NULL, "object %u sent an event %s, at %s", context->object->id, what,
            cw_time_format(context->now.ns, time));
}

static __attribute__((noinline)) bool breaks_lookahead(const cw_context *context, cw_object_id to)
{
    cw_kernel *kernel = context->lp->kernel;
    return kernel->started && cw_lp_of_object(kernel, to) != context->lp->id &&
           !cw_is_prompt(kernel, context->object->id, context->now.step);
}

static bool is_sendable(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps, size_t size)
{
    const cw_kernel *kernel = context->lp->kernel;
    if (to >= cw_kernel_object_count(kernel))
        refuse_send(context, "to an object that does not exist");
    else if (delay < 0)
        refuse_send(context, "with a negative delay");
    else if (size > INT32_MAX)
        refuse_send(context, "of 2 GiB or more");
    else if ((uint64_t)(delay ? 0 : context->now.step) + steps >= INT32_MAX)
        refuse_send(context, "after too many steps without delay");
    else if (delay < kernel->lookahead && breaks_lookahead(context, to))
        refuse_send(context, "sooner than the promised lookahead");
    else
        return true;
    return false;
}

static __attribute__((cold, noinline)) void hash_effect(cw_context *context, uint64_t key, const void *data,
                                                        size_t size)
{
    context->effects = cw_hash_bytes(cw_hash_pair(context->effects, key), data, size);
}

void *cw_compose(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps, size_t size)
{
    if (context->silent || !is_sendable(context, to, delay, steps, size))
        return NULL;
    const cw_time due = cw_time_after(context->now, delay);
    if (due.ns == CW_NEVER)
        return NULL;
    cw_stored_event *event = cw_event_take(&context->lp->pool, size);
    if (!event) {
        cw_abandon(context, "out of memory");
        return NULL;
    }
    event->envelope = (cw_envelope){.ns = due.ns,
                                    .step = due.step + steps,
                                    .sent_ns = context->now.ns,
                                    .sent_step = context->now.step,
                                    .sender = context->object->id,
                                    .receiver = to,
                                    .sequence = context->sequence[to % CW_SEQUENCE_COUNTERS]++,
                                    .size = (uint32_t)size};
    event->next_sent = NULL;
    event->is_reminder = false;
    event->lp = to == context->object->id ? context->lp->id : cw_lp_of_object(context->lp->kernel, to);
    *context->sent_end = event;
    context->sent_end = &event->next_sent;
    return event->data;
}

__attribute__((flatten)) void cw_send_later(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps,
                                            const void *data, size_t size)
{
    if (context->hashing)
        hash_effect(context, cw_hash_pair(to, (uint64_t)delay + steps), data, size);
    void *room = cw_compose(context, to, delay, steps, size);
    if (room)
        cw_copy_small(room, data, size);
}

void cw_send(cw_context *context, cw_object_id to, int64_t delay, const void *data, size_t size)
{
    cw_send_later(context, to, delay, 0, data, size);
}

void cw_record(cw_context *context, uint64_t key, const void *data, size_t size)
{
    if (context->hashing)
        hash_effect(context, key, data, size);
    void *room = cw_compose_record(context, key, size);
    if (room)
        cw_copy_small(room, data, size);
}

void cw_use_saving(cw_context *context, cw_saving saving)
{
    if (saving.strategy && !context->silent)
        cw_set_saving(context->lp->kernel, context->object, saving);
}

cw_saving cw_saving_of(const cw_context *context)
{
    return context->object->saving;
}

cw_save_choice cw_save_policy(const cw_context *context, cw_save_message message)
{
    if (!context->saving)
        return CW_SAVE_NEVER;
    const cw_saving *saving = &context->object->saving;
    const cw_save_choice choice = saving->strategy->save(message, saving->parameter);
    return choice == CW_SAVE_NEVER && message.changes_state ? CW_SAVE_FIRST_CHANGE : choice;
}

uint64_t cw_save_epoch(const cw_context *context)
{
    return context->object->epoch;
}

static inline void save(cw_context *context, void *target, const void *bytes, size_t size, bool is_buffer)
{
    if (cw_history_reserve(&context->lp->history, cw_history_words(size)))
        cw_add_to_history(context, target, bytes, size, is_buffer);
    else
        cw_abandon(context, "out of memory");
}

static __attribute__((noinline)) void save_observed(cw_context *context, void *target, const void *bytes, size_t size,
                                                    bool is_buffer)
{
    cw_lp *lp = context->lp;
    const cw_activity interrupted = lp->instruments.activity;
    const double began = context->timing ? cw_cost_clock(lp) : 0;
    cw_lp_enter(lp, CW_IN_SAVING);
    save(context, target, bytes, size, is_buffer);
    cw_lp_enter(lp, interrupted);
    if (context->timing)
        context->save_seconds += cw_cost_clock(lp) - began;
}

void cw_save(cw_context *context, void *bytes, size_t size, uint64_t processors)
{
    if (!context->saving)
        return;
    context->lp->statistics.states_saved += processors;
    if (cw_saves_are_timed(context))
        save_observed(context, bytes, bytes, size, false);
    else
        save(context, bytes, bytes, size, false);
}

void cw_save_buffer(cw_context *context, cw_buffer *buffer)
{
    if (context->saving)
        save_observed(context, buffer, buffer->data, buffer->size, true);
}

cw_buffer *cw_extent(cw_context *context)
{
    /* Saved on first use, so that objects without one pay nothing. */
    cw_object *object = context->object;
    if (context->saving && object->extent_saved_epoch != object->epoch) {
        object->extent_saved_epoch = object->epoch;
        cw_save_buffer(context, &object->extent);
    }
    return &object->extent;
}
