#include "statesave/buffer.h"

#include <stdlib.h>
#include <string.h>

bool cw_buffer_reserve(cw_buffer *buffer, size_t size)
{
    if (size <= buffer->capacity)
        return true;
    const size_t capacity = size > 2 * buffer->capacity ? size : 2 * buffer->capacity;
    void *data = realloc(buffer->data, capacity);
    if (!data)
        return false;
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

bool cw_buffer_resize(cw_buffer *buffer, size_t size)
{
    if (!cw_buffer_reserve(buffer, size))
        return false;
    if (size > buffer->size)
        memset((char *)buffer->data + buffer->size, 0, size - buffer->size);
    buffer->size = size;
    return true;
}

bool cw_buffer_append(cw_buffer *buffer, const void *bytes, size_t size)
{
    if (!cw_buffer_reserve(buffer, buffer->size + size))
        return false;
    if (size)
        memcpy((char *)buffer->data + buffer->size, bytes, size);
    buffer->size += size;
    return true;
}

void cw_buffer_release(cw_buffer *buffer)
{
    free(buffer->data);
    *buffer = (cw_buffer){0};
}
