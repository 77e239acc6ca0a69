/* Memory that lives as long as a project, and is freed all at once. */
#ifndef CELLDEVS_FORMAT_POOL_H
#define CELLDEVS_FORMAT_POOL_H

#include <cellwarp/kernel.h>

/* All zero is empty. */
typedef struct {
    struct cw_pool_chunk *chunks;
    char *free;
    size_t room;
} cw_pool;

/* Zeroed, and aligned for any type. */
void *cw_pool_take(cw_pool *pool, size_t size, cw_error *error);
char *cw_pool_text(cw_pool *pool, const char *text, size_t length, cw_error *error);
void cw_pool_release(cw_pool *pool);

/* A growing array in a pool. All zero is empty. A zeroed item follows the last, so a list of names is NULL-ended. */
typedef struct {
    void *items;
    size_t count, capacity;
} cw_list;

bool cw_list_add(cw_pool *pool, cw_list *list, const void *item, size_t size, cw_error *error);

/* Does nothing if the name is there already, in any letter case. */
bool cw_names_add(cw_pool *pool, cw_list *names, const char *name, cw_error *error);

#endif
