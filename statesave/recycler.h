/* Small blocks of memory, recycled by size. Time Warp frees in bursts, at each GVT round, and that overflows the caches
 * of general allocators. Larger blocks go to malloc, as all do under AddressSanitizer. */
#ifndef STATESAVE_RECYCLER_H
#define STATESAVE_RECYCLER_H

#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
enum { CW_RECYCLER_LARGEST = 0 };
#else
enum { CW_RECYCLER_LARGEST = 512 };
#endif
enum { CW_RECYCLER_GRAIN = 16, CW_CACHE_LINE = 64 };

typedef struct cw_recycler_link {
    struct cw_recycler_link *next;
} cw_recycler_link;

/* All zero is empty. */
typedef struct {
    cw_recycler_link *spare[CW_RECYCLER_LARGEST / CW_RECYCLER_GRAIN + 1];
    cw_recycler_link *slabs;
    char *uncut;
    size_t uncut_bytes, slab_bytes;
} cw_recycler;

void *cw_recycler_cut(cw_recycler *recycler, size_t size);
void cw_recycler_release(cw_recycler *recycler);

static inline size_t cw_recycler_class(size_t size)
{
    return (size + CW_RECYCLER_GRAIN - 1) / CW_RECYCLER_GRAIN;
}

/* `size` is at least 1. NULL when memory runs out. */
static inline void *cw_recycler_take(cw_recycler *recycler, size_t size)
{
    if (size > CW_RECYCLER_LARGEST)
        return malloc(size);
    cw_recycler_link *block = recycler->spare[cw_recycler_class(size)];
    if (!block)
        return cw_recycler_cut(recycler, cw_recycler_class(size) * CW_RECYCLER_GRAIN);
    recycler->spare[cw_recycler_class(size)] = block->next;
    return block;
}

/* `size` is what the block was taken with. */
static inline void cw_recycler_give(cw_recycler *recycler, void *block, size_t size)
{
    if (size > CW_RECYCLER_LARGEST) {
        free(block);
    } else if (block) {
        ((cw_recycler_link *)block)->next = recycler->spare[cw_recycler_class(size)];
        recycler->spare[cw_recycler_class(size)] = block;
    }
}

#endif
