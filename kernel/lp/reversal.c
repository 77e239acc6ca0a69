#include "kernel/lp/reversal.h"

#include "kernel/lp/handler.h"

void cw_remember(cw_context *context, const void *bytes, size_t size)
{
    if (!context->remembering || !size)
        return;
    void *room = cw_buffer_extend(&context->lp->memo, size);
    if (room)
        cw_copy_small(room, bytes, size);
    else
        cw_abandon(context, "out of memory");
}

void cw_recall(cw_context *context, void *bytes, size_t size)
{
    if (size > context->memo_size) {
        char name[CW_OBJECT_NAME_TEXT], time[CW_TIME_TEXT];
        cw_lp_abandon(context->lp, "at %s, %s recalled more than it had remembered",
                      cw_time_format(context->now.ns, time), cw_object_name(context->object, name));
        memset(bytes, 0, size);
    } else if (size) {
        context->memo_size -= size;
        cw_copy_small(bytes, context->memo + context->memo_size, size);
    }
}

void cw_handle_reversibly(cw_context *context, const cw_stored_event *bag)
{
    cw_lp *lp = context->lp;
    cw_object *object = context->object;
    if (!cw_list_bag(lp, bag))
        return;
    lp->memo.size = 0;
    object->saved_epoch = 0;
    context->remembering = true;
    object->type->handle(context, object->state, lp->bag.data, CW_COUNT(lp->bag, cw_event));
    context->remembering = false;
    if (!object->type->state_size && !lp->memo.size)
        return;
    lp->statistics.memo_bytes += lp->memo.size;
    lp->instruments.copied_bytes += lp->memo.size;
    if (cw_history_reserve(&lp->history, cw_history_words(lp->memo.size)))
        cw_history_add_bytes(&lp->history, NULL, lp->memo.data, lp->memo.size, CW_MEMO);
    else
        cw_abandon(context, "out of memory");
}

void cw_reverse(cw_lp *lp, cw_object *object, cw_time time, const cw_stored_event *bag, cw_history_entry memo)
{
    if (!cw_list_bag(lp, bag))
        return;
    /* A delivery from the running slice may have led here. */
    cw_context context = {.lp = lp, .memo = (const char *)memo.first, .memo_size = memo.size};
    cw_open_context(&context, object, time, false, true);
    object->type->reverse(&context, object->state, lp->bag.data, CW_COUNT(lp->bag, cw_event));
    cw_lp_charge(lp, context.work);
    lp->statistics.slices_reversed++;
}
