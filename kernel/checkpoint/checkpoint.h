/* Resuming in two steps, for layers that must read a checkpoint's note before they can make their kernel. */
#ifndef KERNEL_CHECKPOINT_CHECKPOINT_H
#define KERNEL_CHECKPOINT_CHECKPOINT_H

#include <limits.h>

#include "kernel/checkpoint/manifest.h"

typedef struct {
    const char *folder;
    uint64_t number;
    char path[PATH_MAX];
    cw_manifest manifest;
} cw_checkpoint;

/* Collective. False passes the checkpoint over, for the reason in `error`. */
typedef bool cw_checkpoint_taker(void *user, const cw_checkpoint *checkpoint, cw_error *error);

/* Collective: offers the whole checkpoints of a folder, newest first, until one is taken. */
bool cw_checkpoint_find(cw_world *world, const char *folder, cw_checkpoint_taker *take, void *user,
                        cw_resumption *resumption, cw_error *error);
/* Collective. If the identity differs it fails, and leaves the kernel as it was. */
bool cw_checkpoint_restore(const cw_checkpoint *checkpoint, cw_kernel *kernel, uint64_t identity, cw_error *error);
/* With all that the kernel itself needs to be the same. */
uint64_t cw_checkpoint_identity(const cw_kernel *kernel, uint64_t identity);

#endif
