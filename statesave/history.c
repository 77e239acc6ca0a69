#include "statesave/history.h"

size_t cw_history_restore(cw_history *history, cw_recycler *recycler)
{
    for (const cw_history_entry *entry = history->newest; entry; entry = entry->earlier) {
        void *target = entry->target;
        if (entry->is_buffer) {
            cw_buffer *buffer = target;
            buffer->size = entry->size;
            target = buffer->data;
        }
        cw_copy_small(target, entry->bytes, entry->size);
    }
    return cw_history_forget(history, recycler);
}
