#include "statesave/history.h"

enum { LEAST_CAPACITY = 32, LARGEST_GUESS = 4096 };

bool cw_history_make_room(cw_history *history, cw_recycler *recycler, size_t size)
{
    const size_t live = cw_history_size(history);
    /* Leaving as much room as is live keeps the copying to a constant cost a byte. */
    const size_t wanted = 2 * live + size + (history->bytes ? LEAST_CAPACITY : history->last_size);
    unsigned char *bytes = wanted <= history->capacity ? history->bytes : cw_recycler_take(recycler, wanted);
    if (!bytes)
        return false;
    if (live)
        memmove(bytes, history->bytes + (history->begin - history->origin), live);
    if (bytes != history->bytes) {
        cw_recycler_give(recycler, history->bytes, history->capacity);
        history->bytes = bytes;
        history->capacity = wanted;
    }
    history->origin = history->begin;
    return true;
}

void cw_history_restore(cw_history *history, uint64_t position)
{
    while (history->end > position) {
        cw_history_trailer trailer;
        history->end -= sizeof trailer;
        memcpy(&trailer, history->bytes + (history->end - history->origin), sizeof trailer);
        history->end -= trailer.size;
        void *target = trailer.target;
        if (trailer.is_buffer) {
            cw_buffer *buffer = target;
            buffer->size = trailer.size;
            target = buffer->data;
        }
        cw_copy_small(target, history->bytes + (history->end - history->origin), trailer.size);
    }
}

void cw_history_forget(cw_history *history, cw_recycler *recycler, uint64_t position)
{
    const size_t forgotten = position - history->begin;
    history->begin = position;
    if (position < history->end)
        return;
    cw_recycler_give(recycler, history->bytes, history->capacity);
    *history = (cw_history){.origin = position,
                            .begin = position,
                            .end = position,
                            .last_size = forgotten < LARGEST_GUESS ? forgotten : LARGEST_GUESS};
}
