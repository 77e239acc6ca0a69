/* Running one object at one time stamp. */
#ifndef KERNEL_SLICE_H
#define KERNEL_SLICE_H

#include "kernel/lp.h"

void cw_start_object(cw_lp *lp, cw_object *object);
/* Runs the slice of the first pending event, and returns the work done. Only a speculative one can be undone. */
uint64_t cw_run_slice(cw_lp *lp, const cw_booking *first, bool speculative);
/* Runs a slice again to rebuild the state after it. */
void cw_coast_through(cw_lp *lp, cw_slice *slice);
/* Calls the object's handler, in the context as it stands. */
void cw_handle_bag(cw_context *context, const cw_letter *bag);

#endif
