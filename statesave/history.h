/* An undo history: the earlier bytes of whatever changed, newest last. A restore point is a position in it. */
#ifndef STATESAVE_HISTORY_H
#define STATESAVE_HISTORY_H

#include <cellwarp/statesave.h>

#include <string.h>

#include "statesave/recycler.h"

/* All zero is empty. Positions count every byte ever added, so they outlast the forgetting of earlier ones. */
typedef struct {
    unsigned char *bytes;
    uint64_t origin; /* the position of bytes[0] */
    uint64_t begin, end;
    size_t capacity;
    size_t last_size; /* when it was last emptied, as a guess at what it will need again */
} cw_history;

/* Follows the bytes of an entry, because the history is read backwards. */
typedef struct {
    void *target;
    uint64_t size : 63;
    uint64_t is_buffer : 1;
} cw_history_trailer;

bool cw_history_make_room(cw_history *history, cw_recycler *recycler, size_t size);
/* Undoes, newest first, everything added since the position. */
void cw_history_restore(cw_history *history, uint64_t position);
/* Gives up the ability to restore to before the position. An empty history holds no memory. */
void cw_history_forget(cw_history *history, cw_recycler *recycler, uint64_t position);

static inline uint64_t cw_history_size(const cw_history *history)
{
    return history->end - history->begin;
}

static inline void cw_copy_small(void *to, const void *from, size_t size)
{
    /* Most states and events are a few words, which is too little to call memcpy for. */
    const size_t word = sizeof(uint64_t);
    if (size == word) {
        memcpy(to, from, word);
    } else if (size >= 2 * word && size <= 4 * word) {
        memcpy(to, from, 2 * word);
        memcpy((char *)to + size - 2 * word, (const char *)from + size - 2 * word, 2 * word);
    } else if (size) {
        memcpy(to, from, size);
    }
}

/* `target` is where the bytes go back to, or a cw_buffer that held them. False when memory runs out. */
static inline bool cw_history_append(cw_history *history, cw_recycler *recycler, void *target, const void *bytes,
                                     size_t size, bool is_buffer)
{
    const cw_history_trailer trailer = {.target = target, .size = size & INT64_MAX, .is_buffer = is_buffer};
    const size_t total = size + sizeof trailer;
    if (history->end - history->origin + total > history->capacity && !cw_history_make_room(history, recycler, total))
        return false;
    unsigned char *entry = history->bytes + (history->end - history->origin);
    cw_copy_small(entry, bytes, size);
    memcpy(entry + size, &trailer, sizeof trailer);
    history->end += total;
    return true;
}

#endif
