/* The user's store of compiled rules. An entry holds all that it was made from, so no other can be taken for it. */
#ifndef CELLDEVS_RULES_NATIVE_CACHE_H
#define CELLDEVS_RULES_NATIVE_CACHE_H

#include <cellwarp/kernel.h>

#include "celldevs/rules/native/files.h"

/* Finds or makes the folder, and refuses one that others could plant code in. The path is absolute. */
bool cw_cache_open(cw_path *cache, cw_error *error);
/* False if the entry is missing or damaged. */
bool cw_cache_find(const cw_path *cache, const cw_buffer *key, cw_buffer *object);
/* Writes the entry as `draft`, on the cache's file system, and then moves it into place in one step. */
bool cw_cache_store(const cw_path *cache, const cw_path *draft, const cw_buffer *key, const cw_buffer *object);
/* Waits while another process holds the lock on that key. The result is for cw_cache_unlock. */
int cw_cache_lock(const cw_path *cache, const cw_buffer *key);
void cw_cache_unlock(const cw_path *cache, const cw_buffer *key, int lock);

#endif
