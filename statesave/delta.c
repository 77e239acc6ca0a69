/* A slice may save the same bytes twice, and each copy must be compared with what followed it, not with the last state.
 * So the entries are undone one by one as they are compared, and then done again. */
#include "statesave/delta.h"

#include "statesave/difference.h"

typedef struct {
    cw_history_entry saved;
    size_t at, length;  /* of its difference */
    size_t buffer_size; /* as it was found */
} comparison;

static bool is_copy(const cw_history_entry *entry)
{
    return entry->tag == CW_SAVED_WORD || entry->tag == CW_SAVED_BYTES || entry->tag == CW_SAVED_BUFFER;
}

static bool list_entries(const cw_history *history, cw_delta_scratch *scratch)
{
    size_t room = CW_DIFFERENCE_SLACK;
    scratch->entries.size = 0;
    for (uint64_t *at = history->top; at > history->open;) {
        comparison *listed = cw_buffer_extend(&scratch->entries, sizeof *listed);
        if (!listed)
            return false;
        *listed = (comparison){.saved = cw_history_entry_before(at)};
        at = listed->saved.first;
        room += listed->saved.size;
    }
    return cw_buffer_reserve(&scratch->differences, room);
}

static void exchange(unsigned char *a, unsigned char *b, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const unsigned char kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

static bool is_shortened(const comparison *each)
{
    return is_copy(&each->saved) && each->length < each->saved.size;
}

/* A second call takes the first back. */
static void toggle(const comparison *each, const unsigned char *differences)
{
    if (!is_shortened(each))
        exchange(each->saved.address, (unsigned char *)each->saved.first, each->saved.size);
    else if (each->length)
        cw_difference_apply(differences + each->at, each->length, each->saved.address);
}

/* A buffer is not undone but emptied, so that any earlier copy of it stays whole. */
static void compare(comparison *each, unsigned char *differences)
{
    const cw_history_entry *saved = &each->saved;
    if (saved->tag == CW_SAVED_BUFFER) {
        cw_buffer *buffer = saved->address;
        each->buffer_size = buffer->size;
        each->length = buffer->size ? cw_difference_encode(saved->first, saved->size, buffer->data, buffer->size,
                                                           differences + each->at)
                                    : saved->size;
        buffer->size = 0;
    } else if (is_copy(saved)) {
        each->length =
            cw_difference_encode(saved->first, saved->size, saved->address, saved->size, differences + each->at);
        toggle(each, differences);
    }
}

/* No entry grows, so none is overwritten before its turn. Returns the bytes of state that were dropped. */
static size_t rewrite(cw_history *history, const comparison *each, const unsigned char *differences)
{
    const cw_history_entry *saved = &each->saved;
    const bool is_word = saved->tag == CW_SAVED_WORD;
    if (!is_shortened(each) || (is_word && each->length)) {
        const size_t words = is_word || saved->tag == CW_MARK ? 2 : cw_history_words(saved->size);
        memmove(history->top, saved->first, words * sizeof *history->top);
        history->top += words;
        return 0;
    }
    if (each->length)
        cw_history_add_bytes(history, saved->address, differences + each->at, each->length,
                             saved->tag == CW_SAVED_BUFFER ? CW_BUFFER_DIFFERENCE : CW_DIFFERENCE);
    return saved->size - each->length;
}

bool cw_delta_compress(cw_history *history, cw_delta_scratch *scratch, uint64_t *spared)
{
    *spared = 0;
    if (!list_entries(history, scratch))
        return false;
    comparison *entries = scratch->entries.data;
    unsigned char *differences = scratch->differences.data;
    const size_t count = CW_COUNT(scratch->entries, comparison);
    for (size_t i = 0, at = 0; i < count; i++) {
        entries[i].at = at;
        compare(&entries[i], differences);
        at += is_shortened(&entries[i]) ? entries[i].length : 0;
    }
    history->top = history->open;
    for (size_t i = count; i-- > 0;) {
        if (entries[i].saved.tag == CW_SAVED_BUFFER)
            ((cw_buffer *)entries[i].saved.address)->size = entries[i].buffer_size;
        else if (is_copy(&entries[i].saved))
            toggle(&entries[i], differences);
        *spared += rewrite(history, &entries[i], differences);
    }
    return true;
}

void cw_delta_release(cw_delta_scratch *scratch)
{
    cw_buffer_release(&scratch->entries);
    cw_buffer_release(&scratch->differences);
}
