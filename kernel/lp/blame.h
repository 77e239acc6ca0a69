/* Why it rolled back: undone work, by the object that suffered it and the object whose message caused it. */
#ifndef KERNEL_LP_BLAME_H
#define KERNEL_LP_BLAME_H

#include "kernel/lp/lp.h"

/* Adds to a list of cw_blame, which holds a pair at most a few times. False when memory runs out. */
bool cw_blame_add(cw_buffer *list, cw_blame entry);
/* Sorts the list, and leaves each pair once. */
void cw_blame_merge(cw_buffer *list);

#endif
