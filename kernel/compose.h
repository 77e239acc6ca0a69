#ifndef KERNEL_COMPOSE_H
#define KERNEL_COMPOSE_H

#include <cellwarp/kernel.h>

/* As cw_send_later, but returns the event's data to be filled in, which spares a large one a copy. NULL if nothing is
 * to be sent. The rollback check does not see what is written there. */
void *cw_compose(cw_context *context, cw_object_id to, int64_t delay, uint32_t steps, size_t size);
/* The same for cw_record. */
void *cw_compose_record(cw_context *context, uint64_t key, size_t size);

#endif
