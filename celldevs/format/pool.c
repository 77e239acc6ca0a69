#include "celldevs/format/pool.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "celldevs/format/name_list.h"

enum { CHUNK = 1 << 16 };

struct cw_pool_chunk {
    struct cw_pool_chunk *next;
    max_align_t bytes[];
};

void *cw_pool_take(cw_pool *pool, size_t size, cw_error *error)
{
    size = (size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (size > pool->room) {
        const bool is_large = size > CHUNK / 4;
        struct cw_pool_chunk *chunk = calloc(1, sizeof *chunk + (is_large ? size : CHUNK));
        if (!chunk) {
            cw_error_set(error, "out of memory");
            return NULL;
        }
        chunk->next = pool->chunks;
        pool->chunks = chunk;
        if (is_large)
            return chunk->bytes;
        pool->free = (char *)chunk->bytes;
        pool->room = CHUNK;
    }
    pool->free += size;
    pool->room -= size;
    return pool->free - size;
}

char *cw_pool_text(cw_pool *pool, const char *text, size_t length, cw_error *error)
{
    char *copy = cw_pool_take(pool, length + 1, error);
    return copy ? memcpy(copy, text, length) : NULL;
}

void cw_pool_release(cw_pool *pool)
{
    while (pool->chunks) {
        struct cw_pool_chunk *chunk = pool->chunks;
        pool->chunks = chunk->next;
        free(chunk);
    }
    *pool = (cw_pool){0};
}

bool cw_list_add(cw_pool *pool, cw_list *list, const void *item, size_t size, cw_error *error)
{
    if (list->count == list->capacity) {
        void *larger = cw_pool_take(pool, (2 * list->capacity + 2) * size, error);
        if (!larger)
            return false;
        list->items = list->count ? memcpy(larger, list->items, list->count * size) : larger;
        list->capacity = 2 * list->capacity + 1;
    }
    memcpy((char *)list->items + list->count++ * size, item, size);
    return true;
}

bool cw_names_add(cw_pool *pool, cw_list *names, const char *name, cw_error *error)
{
    return cw_names_spelling(names->items, name) || cw_list_add(pool, names, &name, sizeof name, error);
}
