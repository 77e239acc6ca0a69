#include "statesave/history.h"

#include <stdlib.h>

#include "statesave/difference.h"

/* A frame that outgrows its chunk is copied, so chunks grow until that is rare. */
enum { LEAST_CHUNK_WORDS = 1024, MOST_USUAL_CHUNK_WORDS = 1 << 17, FRAMES_PER_CHUNK = 4, LEAST_SPARE_BYTES = 1 << 18 };

static size_t chunk_bytes(const cw_history_chunk *chunk)
{
    return chunk->capacity * sizeof(uint64_t);
}

static void set_aside(cw_history *history, cw_history_chunk *chunk)
{
    *chunk->link_here = chunk->next;
    if (chunk->next)
        chunk->next->link_here = chunk->link_here;
    history->bytes -= chunk_bytes(chunk);
    if (history->spare_bytes > LEAST_SPARE_BYTES + history->bytes) {
        free(chunk);
        return;
    }
    history->spare_bytes += chunk_bytes(chunk);
    chunk->next = history->spare;
    history->spare = chunk;
}

void cw_history_retire(cw_history *history, cw_history_chunk *chunk)
{
    if (chunk != history->chunks)
        set_aside(history, chunk);
    else if (history->open == history->top)
        history->open = history->top = chunk->words;
}

static cw_history_chunk *take_chunk(cw_history *history, size_t words)
{
    for (cw_history_chunk *chunk; (chunk = history->spare); free(chunk)) {
        history->spare = chunk->next;
        history->spare_bytes -= chunk_bytes(chunk);
        if (chunk->capacity >= words)
            return chunk;
    }
    cw_history_chunk *chunk = malloc(sizeof *chunk + words * sizeof(uint64_t));
    if (chunk)
        chunk->capacity = words;
    return chunk;
}

bool cw_history_grow(cw_history *history, size_t words)
{
    cw_history_chunk *old = history->chunks;
    const size_t written = old ? (size_t)(history->top - history->open) : 0,
                 needed = 2 * written + words + LEAST_CHUNK_WORDS;
    if (!history->chunk_words)
        history->chunk_words = 2 * LEAST_CHUNK_WORDS;
    while (history->chunk_words < MOST_USUAL_CHUNK_WORDS && history->chunk_words < FRAMES_PER_CHUNK * (written + words))
        history->chunk_words *= 2;
    cw_history_chunk *chunk = take_chunk(history, needed > history->chunk_words ? needed : history->chunk_words);
    if (!chunk)
        return false;
    if (written)
        memcpy(chunk->words, history->open, written * sizeof(uint64_t));
    chunk->frames = 0;
    chunk->next = old;
    chunk->link_here = &history->chunks;
    history->chunks = chunk;
    history->bytes += chunk_bytes(chunk);
    history->open = chunk->words;
    history->top = chunk->words + written;
    history->end = chunk->words + chunk->capacity;
    if (old)
        old->link_here = &chunk->next;
    if (old && !old->frames)
        set_aside(history, old);
    return true;
}

/* The buffer may have been released since. */
static __attribute__((noinline)) bool restore_rare(cw_history_entry entry)
{
    cw_buffer *buffer = entry.address;
    if (entry.tag == CW_DIFFERENCE) {
        cw_difference_apply(entry.first, entry.size, entry.address);
    } else if (entry.tag == CW_BUFFER_DIFFERENCE) {
        if (!cw_buffer_resize(buffer, cw_difference_span(entry.first)))
            return false;
        cw_difference_apply(entry.first, entry.size, buffer->data);
    } else if (entry.tag == CW_SAVED_BUFFER) {
        if (!cw_buffer_reserve(buffer, entry.size))
            return false;
        buffer->size = entry.size;
        cw_copy_small(buffer->data, entry.first, entry.size);
    }
    return true;
}

bool cw_history_restore(const cw_history_frame *frame, cw_mark_visitor *visit, void *user)
{
    for (uint64_t *at = cw_frame_end(frame); at > frame->first;) {
        const cw_history_entry entry = cw_history_entry_before(at);
        at = entry.first;
        if (entry.tag == CW_SAVED_WORD)
            memcpy(entry.address, at, sizeof *at);
        else if (entry.tag == CW_SAVED_BYTES)
            cw_copy_small(entry.address, at, entry.size);
        else if (entry.tag == CW_MARK && visit)
            visit(user, entry.address, *at);
        else if (!restore_rare(entry))
            return false;
    }
    return true;
}

static void free_chunks(cw_history_chunk *list)
{
    for (cw_history_chunk *next; list; list = next) {
        next = list->next;
        free(list);
    }
}

void cw_history_release(cw_history *history)
{
    free_chunks(history->chunks);
    free_chunks(history->spare);
    *history = (cw_history){0};
}
