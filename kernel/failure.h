/* Model errors, which wait for GVT like any other output. */
#ifndef KERNEL_FAILURE_H
#define KERNEL_FAILURE_H

#include "kernel/event.h"

enum { CW_FAILURES_NAMED = 8 };

typedef struct cw_failure cw_failure;

typedef struct {
    cw_failure *list;
    cw_time earliest; /* the LP runs nothing later */
} cw_failures;

/* `ordinal` counts the failures of one slice. */
bool cw_failures_add(cw_failures *failures, cw_object_id object, cw_time time, uint32_t ordinal, uint64_t key,
                     const char *subject, const char *message);
/* Forgets what the object met at or after the time. */
void cw_failures_undo(cw_failures *failures, cw_object_id object, cw_time time);
void cw_failures_release(cw_failures *failures);
/* Collective: gives every rank the one message for the failures of that time. */
void cw_failures_report(cw_kernel *kernel, cw_time time, cw_error *error);

#endif
