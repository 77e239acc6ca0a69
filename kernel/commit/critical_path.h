/* The critical path, after Berry and Jefferson: a slice can end no sooner than its own work after every slice that sent
 * it an event, and after its object's earlier slices, except those that it commutes with. Rank 0 goes through the
 * committed slices in order of time. */
#ifndef KERNEL_COMMIT_CRITICAL_PATH_H
#define KERNEL_COMMIT_CRITICAL_PATH_H

#include "kernel/lp/lp.h"

/* Collective, with the same time on all ranks: takes in the logged slices before it. */
bool cw_extend_critical_path(cw_kernel *kernel, cw_time before, cw_error *error);
void cw_release_critical_path(cw_kernel *kernel);

#endif
