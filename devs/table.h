/* A hash index over items that live in someone else's array. */
#ifndef DEVS_TABLE_H
#define DEVS_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CW_NONE UINT32_MAX

typedef struct {
    uint32_t hash, item_plus_one;
} cw_table_slot;

/* All zero is empty. */
typedef struct {
    cw_table_slot *slots;
    size_t capacity, count;
} cw_table;

typedef bool cw_table_match(const void *key, uint32_t item);

/* CW_NONE if no item of that hash matches. */
uint32_t cw_table_find(const cw_table *table, uint64_t hash, cw_table_match *matches, const void *key);
bool cw_table_add(cw_table *table, uint64_t hash, uint32_t item);
void cw_table_release(cw_table *table);

#endif
