/* The outputs that fall due in a slice: they change the planes, and mark their cells in the pass's `emitted`. */
#ifndef CELLDEVS_SPACE_EMISSION_H
#define CELLDEVS_SPACE_EMISSION_H

#include "celldevs/space/pass.h"

void cw_emit_due(cw_pass *pass, const cw_mailbag *mail);
/* Whether the mail holds only timers that have been replaced and outputs that have been retracted. */
bool cw_nothing_is_due(void *part, cw_time time, const cw_mailbag *mail, bool settled);

static inline size_t cw_mail_bytes(const cw_mailbag *mail)
{
    size_t bytes = mail->timer_count * sizeof(cw_entry);
    for (size_t i = 0; i < mail->internal_count; i++)
        bytes += mail->internals[i].size;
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
    const bool has_values =
        entry->kind == CW_ENTRY_CELL || entry->kind == CW_ENTRY_WORD || entry->kind == CW_ENTRY_HALO;
    return entry + 1 + (entry->kind == CW_ENTRY_WORD) + (has_values ? (size_t)entry->count * width : 0);
}

#endif
