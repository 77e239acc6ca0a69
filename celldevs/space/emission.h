/* The outputs that fall due in a slice: they change the planes, and mark their cells in the pass's `emitted`. */
#ifndef CELLDEVS_SPACE_EMISSION_H
#define CELLDEVS_SPACE_EMISSION_H

#include "celldevs/space/pass.h"

void cw_emit_due(cw_pass *pass, const cw_mailbag *mail);
/* Whether the mail holds only timers that have been replaced and outputs that have been retracted. */
bool cw_nothing_is_due(void *part, cw_time time, const cw_mailbag *mail, bool settled);

/* In bytes, but a mask without values stands for several cells. */
static inline size_t cw_mail_weight(const cw_mailbag *mail)
{
    enum { CELLS_IN_MASK = 4 };
    size_t bytes = mail->timer_count * sizeof(cw_entry);
    for (const cw_internal_event *event = mail->internals; event < mail->internals + mail->internal_count; event++) {
        const cw_entry *first = event->bytes;
        bytes += event->size * (first->kind >= CW_ENTRY_ALIKE ? CELLS_IN_MASK : 1);
    }
    return bytes;
}

/* Going through every word of a block pays from about one emission in four words. */
static inline bool cw_is_dense(const cw_space *space, size_t mail_bytes)
{
    enum { DENSE_BYTES_PER_WORD = 4 };
    return mail_bytes > DENSE_BYTES_PER_WORD * space->layout.words + 4 * sizeof(cw_entry);
}

static inline const cw_entry *cw_next_entry(const cw_entry *entry, uint32_t width)
{
    if (cw_is_for_word(entry))
        return entry + 2 + entry->count;
    return entry + 1 +
           (entry->kind == CW_ENTRY_CELL || entry->kind == CW_ENTRY_HALO ? (size_t)entry->count * width : 0);
}

#endif
