/* cw_buffer as a growing array, for hot paths. */
#ifndef STATESAVE_BUFFER_H
#define STATESAVE_BUFFER_H

#include <cellwarp/statesave.h>

#define CW_COUNT(buffer, type) ((buffer).size / sizeof(type))

/* Makes sure of the capacity, and leaves the size alone. */
bool cw_buffer_reserve(cw_buffer *buffer, size_t capacity);

/* Adds `size` bytes (at least one), not cleared, and returns them; or NULL when memory runs out. */
static inline void *cw_buffer_extend(cw_buffer *buffer, size_t size)
{
    if (__builtin_expect(size > buffer->capacity - buffer->size, 0) && !cw_buffer_reserve(buffer, buffer->size + size))
        return NULL;
    buffer->size += size;
    return (char *)buffer->data + buffer->size - size;
}

#endif
