/* Reverse computation: a slice keeps only what its handler asks to remember, and is undone by the object itself. */
#ifndef KERNEL_LP_REVERSAL_H
#define KERNEL_LP_REVERSAL_H

#include "kernel/lp/lp.h"

/* As cw_handle_bag, for an object that has `reverse`. What it remembered is left as the last entry of the frame. */
void cw_handle_reversibly(cw_context *context, const cw_stored_event *bag);
void cw_reverse(cw_lp *lp, cw_object *object, cw_time time, const cw_stored_event *bag, cw_history_entry memo);

/* Calls the object's `reverse` if the frame asks for that. The frame is to be restored afterwards. */
static inline void cw_reverse_frame(cw_lp *lp, cw_object *object, cw_time time, const cw_stored_event *bag,
                                    const cw_history_frame *frame)
{
    if (cw_frame_bytes(frame) && cw_frame_end(frame)[-1] >> CW_TAG_SHIFT == CW_MEMO)
        cw_reverse(lp, object, time, bag, cw_history_entry_before(cw_frame_end(frame)));
}

#endif
