/* An undo history: the earlier bytes of whatever changed, newest first. */
#ifndef STATESAVE_HISTORY_H
#define STATESAVE_HISTORY_H

#include "statesave/buffer.h"
#include "statesave/recycler.h"

typedef struct cw_history_entry cw_history_entry;
struct cw_history_entry {
    cw_history_entry *earlier;
    void *target;
    uint64_t size : 63;
    uint64_t is_buffer : 1;
    unsigned char bytes[];
};

/* All zero is empty. */
typedef struct {
    cw_history_entry *newest;
} cw_history;

/* `target` is where the bytes go back to, or a cw_buffer that held them. Returns the memory taken, or 0 if it ran out.
 */
static inline size_t cw_history_add(cw_history *history, cw_recycler *recycler, void *target, const void *bytes,
                                    size_t size, bool is_buffer)
{
    cw_history_entry *entry = cw_recycler_take(recycler, sizeof *entry + size);
    if (!entry)
        return 0;
    *entry = (cw_history_entry){history->newest, target, size & INT64_MAX, is_buffer};
    history->newest = entry;
    cw_copy_small(entry->bytes, bytes, size);
    return sizeof *entry + size;
}

/* Empties the history, and returns the memory freed. */
static inline size_t cw_history_forget(cw_history *history, cw_recycler *recycler)
{
    size_t freed = 0;
    for (cw_history_entry *entry = history->newest, *earlier; entry; entry = earlier) {
        const size_t size = sizeof *entry + entry->size;
        earlier = entry->earlier;
        cw_recycler_give(recycler, entry, size);
        freed += size;
    }
    history->newest = NULL;
    return freed;
}

/* The same, after putting everything back as it was before the history's first entry. */
size_t cw_history_restore(cw_history *history, cw_recycler *recycler);

#endif
