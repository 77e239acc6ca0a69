/* A flat undo log: the earlier bytes of whatever changed, in the order of saving. The log is cut into frames, each of
 * which can be restored and forgotten by itself. Saving moves a pointer, and memory is freed a whole chunk at a time,
 * when its last frame is forgotten. */
#ifndef STATESAVE_HISTORY_H
#define STATESAVE_HISTORY_H

#include "statesave/buffer.h"

typedef struct cw_history_chunk cw_history_chunk;
struct cw_history_chunk {
    cw_history_chunk *next, **link_here;
    size_t capacity, frames;
    uint64_t words[];
};

/* All zero is empty. It must not move once it is in use. */
typedef struct {
    uint64_t *top, *end;
    uint64_t *open;           /* where the frame being written begins */
    cw_history_chunk *chunks; /* in use, the one being written first */
    cw_history_chunk *spare;
    size_t chunk_words, bytes, spare_bytes; /* the second is the memory in use */
} cw_history;

/* Ends a frame, whose entries lie before it. Its owner may keep more of its own after it. */
typedef struct {
    cw_history_chunk *chunk;
    uint64_t *first;
} cw_history_frame;

/* An entry is read backwards. Its last word is an address, with the kind in the top bits. */
typedef enum {
    CW_SAVED_WORD,   /* follows the word that goes back there */
    CW_SAVED_BYTES,  /* follows the bytes, padded, and their number */
    CW_SAVED_BUFFER, /* the same for the content of a cw_buffer */
    CW_MARK,         /* follows a word, and restores nothing: the two are shown to whoever restores the frame */
    /* These too follow bytes and their number. The first two hold a difference from the bytes that are there now. */
    CW_DIFFERENCE,
    CW_BUFFER_DIFFERENCE,
    CW_MEMO /* restores nothing, and is for the frame's owner to read */
} cw_entry_tag;

enum { CW_TAG_BITS = 3, CW_TAG_SHIFT = 64 - CW_TAG_BITS, CW_MARK_WORDS = 2 };

typedef struct {
    cw_entry_tag tag;
    void *address;
    uint64_t *first; /* its bytes, or its word */
    size_t size;
} cw_history_entry;

typedef void cw_mark_visitor(void *user, void *address, uint64_t word);

/* Moves the open frame to where it has room for so many more words. False when memory runs out. */
bool cw_history_grow(cw_history *history, size_t words);
/* Puts everything back as it was before the frame's first entry. `visit` may be NULL. False when memory runs out. */
bool cw_history_restore(const cw_history_frame *frame, cw_mark_visitor *visit, void *user);
void cw_history_retire(cw_history *history, cw_history_chunk *chunk);
void cw_history_release(cw_history *history);

static inline bool cw_history_has_room(const cw_history *history, size_t words)
{
    return words * sizeof(uint64_t) <= (uintptr_t)history->end - (uintptr_t)history->top;
}

static inline bool cw_history_reserve(cw_history *history, size_t words)
{
    return __builtin_expect(cw_history_has_room(history, words), 1) || cw_history_grow(history, words);
}

/* That an entry of so many bytes may take. */
static inline size_t cw_history_words(size_t size)
{
    return cw_padded(size) / sizeof(uint64_t) + 2;
}

static inline void *cw_tagged_address(uint64_t word)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the tag shares a word with the address
    return (void *)(uintptr_t)(word << CW_TAG_BITS >> CW_TAG_BITS);
}

static inline cw_history_entry cw_history_entry_before(uint64_t *end)
{
    cw_history_entry entry = {(cw_entry_tag)(end[-1] >> CW_TAG_SHIFT), cw_tagged_address(end[-1]), end - 2,
                              sizeof *end};
    if (entry.tag != CW_SAVED_WORD && entry.tag != CW_MARK) {
        entry.size = end[-2];
        entry.first -= cw_padded(entry.size) / sizeof *end;
    }
    return entry;
}

/* These four need room to have been reserved. */
static inline void cw_history_add_pair(cw_history *history, uint64_t word, const void *address, cw_entry_tag tag)
{
    uint64_t *top = history->top;
    history->top = top + 2;
    top[0] = word;
    top[1] = (uintptr_t)address | (uint64_t)tag << CW_TAG_SHIFT;
}

static inline void cw_history_add_bytes(cw_history *history, void *target, const void *bytes, size_t size,
                                        cw_entry_tag tag)
{
    cw_copy_small(history->top, bytes, size);
    history->top += cw_padded(size) / sizeof(uint64_t);
    cw_history_add_pair(history, size, target, tag);
}

static inline void cw_history_add(cw_history *history, void *target, const void *bytes, size_t size, bool is_buffer)
{
    uint64_t word;
    if (size == sizeof word && !is_buffer) {
        memcpy(&word, bytes, sizeof word);
        cw_history_add_pair(history, word, target, CW_SAVED_WORD);
    } else {
        cw_history_add_bytes(history, target, bytes, size, is_buffer ? CW_SAVED_BUFFER : CW_SAVED_BYTES);
    }
}

/* Ends the open frame with `words` for its owner, which begin with the cw_history_frame. */
static inline cw_history_frame *cw_history_close(cw_history *history, size_t words)
{
    cw_history_frame *frame = (cw_history_frame *)history->top;
    *frame = (cw_history_frame){history->chunks, history->open};
    history->chunks->frames++;
    history->open = history->top += words;
    return frame;
}

/* Of its entries. */
static inline size_t cw_frame_bytes(const cw_history_frame *frame)
{
    return (size_t)((const char *)frame - (const char *)frame->first);
}

static inline uint64_t *cw_frame_end(const cw_history_frame *frame)
{
    return frame->first + cw_frame_bytes(frame) / sizeof(uint64_t);
}

static inline void cw_history_forget(cw_history *history, const cw_history_frame *frame)
{
    if (!--frame->chunk->frames)
        cw_history_retire(history, frame->chunk);
}

#endif
