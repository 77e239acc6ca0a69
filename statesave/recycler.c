#include "statesave/recycler.h"

#include <stdlib.h>
#include <sys/mman.h>

/* Slabs double from the first size to that of a huge page. */
enum { FIRST_SLAB = 16 << 10, HUGE_PAGE = 2 << 20 };

static void enlist(cw_recycler *recycler, cw_recycler_link *allocation)
{
    *allocation = (cw_recycler_link){recycler->allocations, &recycler->allocations};
    if (allocation->next)
        allocation->next->link_here = &allocation->next;
    recycler->allocations = allocation;
}

static void add_slab(cw_recycler *recycler)
{
    const size_t doubled = recycler->slab_bytes ? 2 * recycler->slab_bytes : FIRST_SLAB;
    const size_t bytes = doubled < HUGE_PAGE ? doubled : HUGE_PAGE;
    void *slab = aligned_alloc(bytes < HUGE_PAGE ? CW_CACHE_LINE : HUGE_PAGE, bytes);
    if (!slab)
        return;
#ifdef MADV_HUGEPAGE
    if (bytes == HUGE_PAGE)
        madvise(slab, bytes, MADV_HUGEPAGE);
#endif
    enlist(recycler, slab);
    recycler->slab_bytes = bytes;
    recycler->uncut = (char *)slab + CW_CACHE_LINE;
    recycler->uncut_bytes = bytes - CW_CACHE_LINE;
}

void cw_recycler_start_large(cw_recycler *recycler)
{
    recycler->slab_bytes = HUGE_PAGE;
}

void *cw_recycler_take_new(cw_recycler *recycler, size_t size)
{
    if (size > CW_RECYCLER_LARGEST) {
        cw_recycler_link *allocation = malloc(sizeof *allocation + size);
        if (allocation)
            enlist(recycler, allocation);
        return allocation ? allocation + 1 : NULL;
    }
    size = cw_recycler_class(size) * CW_RECYCLER_GRAIN;
    if (size > recycler->uncut_bytes)
        add_slab(recycler);
    if (size > recycler->uncut_bytes)
        return NULL;
    recycler->uncut_bytes -= size;
    /* Blocks of whole cache lines are cut from the far end, where nothing else spoils their alignment. */
    if (size % CW_CACHE_LINE == 0)
        return recycler->uncut + recycler->uncut_bytes;
    recycler->uncut += size;
    return recycler->uncut - size;
}

void cw_recycler_give_large(void *block)
{
    cw_recycler_link *allocation = (cw_recycler_link *)block - 1;
    *allocation->link_here = allocation->next;
    if (allocation->next)
        allocation->next->link_here = allocation->link_here;
    free(allocation);
}

void cw_recycler_release(cw_recycler *recycler)
{
    for (cw_recycler_link *allocation = recycler->allocations, *next; allocation; allocation = next) {
        next = allocation->next;
        free(allocation);
    }
    *recycler = (cw_recycler){0};
}
