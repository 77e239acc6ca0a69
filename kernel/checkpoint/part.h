/* The file that one rank writes: its objects' states and pending events, in compressed chunks. A chunk lists its
 * objects in the clear, so a rank that resumes inflates only what it needs. */
#ifndef KERNEL_CHECKPOINT_PART_H
#define KERNEL_CHECKPOINT_PART_H

#include "kernel/checkpoint/manifest.h"

bool cw_part_write(cw_kernel *kernel, const char *checkpoint, cw_part_summary *summary, cw_error *error);
bool cw_part_verify(const char *checkpoint, uint32_t number, cw_part_summary summary, cw_error *error);
/* Restores those of its objects that this rank hosts. */
bool cw_part_load(cw_kernel *kernel, const char *checkpoint, uint32_t number, cw_error *error);

#endif
