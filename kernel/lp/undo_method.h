/* Running a slice that may be undone, by the method that its object's strategy asks for. */
#ifndef KERNEL_LP_UNDO_METHOD_H
#define KERNEL_LP_UNDO_METHOD_H

#include "kernel/lp/lp.h"

/* As cw_handle_bag. */
void cw_handle_undoably(cw_context *context, const cw_stored_event *bag);

#endif
