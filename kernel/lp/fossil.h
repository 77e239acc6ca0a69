/* Fossil collection: committing slices, and freeing the history that no rollback can need. */
#ifndef KERNEL_LP_FOSSIL_H
#define KERNEL_LP_FOSSIL_H

#include "kernel/lp/lp.h"

/* After a GVT round. */
void cw_collect_fossils(cw_lp *lp);
/* Commits the safe slice of that key without waiting for a round, if it has just run. It may have undone others
 * instead, and what is newest then may yet be undone by a straggler in the queue. */
void cw_commit_newest(cw_lp *lp, cw_queue_key key);
/* The object's next slice will have a restore point, or need none. */
void cw_end_interval(cw_lp *lp, cw_object *object);

#endif
