/* What the kernel offers the layers above it in the library, beyond <cellwarp/kernel.h>. */
#ifndef KERNEL_LAYER_H
#define KERNEL_LAYER_H

#include "kernel/base/hash_sum.h"
#include "kernel/base/memory.h"
#include "kernel/base/random.h"
#include "kernel/base/wide_loops.h"
#include "kernel/checkpoint/checkpoint.h"
#include "kernel/checkpoint/folder.h"
#include "kernel/lp/context.h"
#include "kernel/lp/directory.h"
#include "kernel/lp/placement.h"
#include "kernel/transport/funnel.h"
#include "kernel/transport/shared_file.h"

#endif
