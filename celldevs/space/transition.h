#ifndef CELLDEVS_SPACE_TRANSITION_H
#define CELLDEVS_SPACE_TRANSITION_H

#include "celldevs/space/pass.h"

/* One round of a block: cells emit, wake their neighbours, and those run. */
void cw_block_transition(void *block, cw_node *node, const cw_mailbag *mail);
void cw_block_prefetch(const void *part, cw_internal_event event);
void cw_block_prefetch_timer(const void *block, const void *timer);

#endif
