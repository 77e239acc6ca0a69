#include "kernel/lp/undo_method.h"

#include "kernel/lp/handler.h"
#include "kernel/lp/instruments.h"
#include "kernel/lp/reversal.h"

static void keep_differences(cw_lp *lp)
{
    const cw_activity interrupted = lp->instruments.activity;
    const uint64_t compared = (uint64_t)(lp->history.top - lp->history.open) * sizeof *lp->history.top;
    uint64_t spared = 0;
    cw_lp_enter(lp, CW_IN_SAVING);
    if (!cw_delta_compress(&lp->history, &lp->delta_scratch, &spared))
        cw_lp_abandon(lp, "out of memory");
    cw_lp_enter(lp, interrupted);
    lp->statistics.state_bytes_saved -= spared;
    lp->instruments.copied_bytes += spared + compared;
}

void cw_handle_undoably(cw_context *context, const cw_stored_event *bag)
{
    const cw_object *object = context->object;
    const cw_undo_method method = object->undo_method;
    if (method == CW_UNDO_BY_REVERSAL && object->type->reverse)
        cw_handle_reversibly(context, bag);
    else
        cw_handle_bag(context, bag);
    /* The strategy may have changed, and another counts on whole copies. */
    if (method == CW_UNDO_BY_DIFFERENCE && object->undo_method == CW_UNDO_BY_DIFFERENCE)
        keep_differences(context->lp);
}
