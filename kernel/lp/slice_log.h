/* A record of every slice, from which the critical path is found. Its key is the object. A slice is logged as it runs,
 * and again if it is undone, so only the last record of a time and key counts. */
#ifndef KERNEL_LP_SLICE_LOG_H
#define KERNEL_LP_SLICE_LOG_H

#include "kernel/lp/lp.h"

typedef struct {
    uint64_t serial; /* rises, also when the object moves to another LP */
    uint32_t work;   /* 0 if the slice was undone */
    cw_site site;
    cw_queue_key sent[]; /* the time and receiver of each event for another object */
} cw_logged_slice;

/* Once the handler has returned. */
void cw_log_slice(const cw_context *context, const cw_stored_event *bag);
void cw_log_undone(cw_lp *lp, const cw_slice *slice);

#endif
