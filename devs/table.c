#include "devs/table.h"

#include <stdlib.h>

uint32_t cw_table_find(const cw_table *table, uint64_t hash, cw_table_match *matches, const void *key)
{
    for (size_t at = (uint32_t)hash; table->capacity; at++) {
        const cw_table_slot slot = table->slots[at & (table->capacity - 1)];
        if (!slot.item_plus_one)
            break;
        if (slot.hash == (uint32_t)hash && matches(key, slot.item_plus_one - 1))
            return slot.item_plus_one - 1;
    }
    return CW_NONE;
}

static void place(cw_table *table, cw_table_slot slot)
{
    size_t at = slot.hash;
    while (table->slots[at & (table->capacity - 1)].item_plus_one)
        at++;
    table->slots[at & (table->capacity - 1)] = slot;
    table->count++;
}

bool cw_table_add(cw_table *table, uint64_t hash, uint32_t item)
{
    if (2 * table->count >= table->capacity) {
        cw_table larger = {.capacity = table->capacity ? 2 * table->capacity : 64};
        larger.slots = calloc(larger.capacity, sizeof *larger.slots);
        if (!larger.slots)
            return false;
        for (size_t i = 0; i < table->capacity; i++)
            if (table->slots[i].item_plus_one)
                place(&larger, table->slots[i]);
        free(table->slots);
        *table = larger;
    }
    place(table, (cw_table_slot){(uint32_t)hash, item + 1});
    return true;
}

void cw_table_release(cw_table *table)
{
    free(table->slots);
    *table = (cw_table){0};
}
