/* Fossil collection: committing slices, and freeing the history that no rollback can need. */
#ifndef KERNEL_FOSSIL_H
#define KERNEL_FOSSIL_H

#include "kernel/lp.h"

/* After a GVT round. */
void cw_collect_fossils(cw_lp *lp);
/* Commits and frees all that the object holds, once it has come to a slice that cannot be undone. */
void cw_drop_history(cw_lp *lp, cw_object *object);

#endif
