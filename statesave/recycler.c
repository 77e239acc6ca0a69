#include "statesave/recycler.h"

#include <sys/mman.h>

/* Slabs double from the first size to that of a huge page. */
enum { FIRST_SLAB = 16 << 10, HUGE_PAGE = 2 << 20 };

void *cw_recycler_cut(cw_recycler *recycler, size_t size)
{
    if (size > recycler->uncut_bytes) {
        const size_t bytes = !recycler->slab_bytes              ? FIRST_SLAB
                             : recycler->slab_bytes < HUGE_PAGE ? 2 * recycler->slab_bytes
                                                                : HUGE_PAGE;
        cw_recycler_link *slab = aligned_alloc(bytes < HUGE_PAGE ? CW_CACHE_LINE : HUGE_PAGE, bytes);
        if (!slab)
            return NULL;
#ifdef MADV_HUGEPAGE
        if (bytes == HUGE_PAGE)
            madvise(slab, bytes, MADV_HUGEPAGE);
#endif
        slab->next = recycler->slabs;
        recycler->slabs = slab;
        recycler->slab_bytes = bytes;
        recycler->uncut = (char *)slab + CW_CACHE_LINE;
        recycler->uncut_bytes = bytes - CW_CACHE_LINE;
    }
    recycler->uncut += size;
    recycler->uncut_bytes -= size;
    return recycler->uncut - size;
}

void cw_recycler_release(cw_recycler *recycler)
{
    for (cw_recycler_link *slab = recycler->slabs, *next; slab; slab = next) {
        next = slab->next;
        free(slab);
    }
    *recycler = (cw_recycler){0};
}
