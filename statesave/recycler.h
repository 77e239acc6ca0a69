/* An LP's memory. Time Warp frees in bursts, at each GVT round, and that overflows the caches of general allocators, so
 * small blocks are recycled by size. Larger ones go to malloc, as all do under AddressSanitizer. */
#ifndef STATESAVE_RECYCLER_H
#define STATESAVE_RECYCLER_H

#include <stddef.h>

#ifdef __SANITIZE_ADDRESS__
enum { CW_RECYCLER_LARGEST = 0 };
#else
enum { CW_RECYCLER_LARGEST = 1024 };
#endif
enum { CW_RECYCLER_GRAIN = 16, CW_CACHE_LINE = 64 };

typedef struct cw_recycler_link {
    struct cw_recycler_link *next, **link_here;
} cw_recycler_link;

/* All zero is empty. It must not move once it is in use. */
typedef struct {
    cw_recycler_link *spare[CW_RECYCLER_LARGEST / CW_RECYCLER_GRAIN + 1];
    cw_recycler_link *allocations; /* slabs and large blocks */
    char *uncut;
    size_t uncut_bytes, slab_bytes;
} cw_recycler;

/* Uses huge pages from the first block on. Those are the blocks most used, but it takes 2 MiB at once. */
void cw_recycler_start_large(cw_recycler *recycler);
void *cw_recycler_take_new(cw_recycler *recycler, size_t size);
void cw_recycler_give_large(void *block);
/* Frees every block, given back or not. */
void cw_recycler_release(cw_recycler *recycler);

static inline size_t cw_recycler_class(size_t size)
{
    return (size + CW_RECYCLER_GRAIN - 1) / CW_RECYCLER_GRAIN;
}

/* `size` is at least 1. NULL when memory runs out. */
static inline void *cw_recycler_take(cw_recycler *recycler, size_t size)
{
    cw_recycler_link *block = size <= CW_RECYCLER_LARGEST ? recycler->spare[cw_recycler_class(size)] : NULL;
    if (!block)
        return cw_recycler_take_new(recycler, size);
    recycler->spare[cw_recycler_class(size)] = block->next;
    /* Blocks are freed long after their last use, so the next has usually left the nearest cache. */
    if (block->next) {
        __builtin_prefetch(block->next);
        __builtin_prefetch((const char *)block->next + size - 1);
    }
    return block;
}

/* `size` is what the block was taken with; NULL goes with 0. */
static inline void cw_recycler_give(cw_recycler *recycler, void *block, size_t size)
{
    if (size > CW_RECYCLER_LARGEST) {
        cw_recycler_give_large(block);
    } else if (block) {
        ((cw_recycler_link *)block)->next = recycler->spare[cw_recycler_class(size)];
        recycler->spare[cw_recycler_class(size)] = block;
    }
}

#endif
