#include "kernel/lp/blame.h"

#include <stdlib.h>

static int compare_pairs(const void *left, const void *right)
{
    const cw_blame *a = left, *b = right;
    const uint64_t first[] = {(uint64_t)a->victim << 32 | a->culprit, (uint64_t)a->victim_lp << 32 | a->culprit_lp},
                   second[] = {(uint64_t)b->victim << 32 | b->culprit, (uint64_t)b->victim_lp << 32 | b->culprit_lp};
    const size_t at = first[0] == second[0];
    return (first[at] > second[at]) - (first[at] < second[at]);
}

void cw_blame_merge(cw_buffer *list)
{
    cw_blame *entries = list->data, *last = entries;
    const size_t count = CW_COUNT(*list, cw_blame);
    if (!count)
        return;
    qsort(entries, count, sizeof *entries, compare_pairs);
    for (const cw_blame *each = entries + 1; each < entries + count; each++) {
        if (compare_pairs(last, each)) {
            *++last = *each;
        } else {
            last->rollbacks += each->rollbacks;
            last->work += each->work;
            last->secondary_work += each->secondary_work;
        }
    }
    list->size = (size_t)(last + 1 - entries) * sizeof *entries;
}

bool cw_blame_add(cw_buffer *list, cw_blame entry)
{
    /* Leaving as much room as is kept spreads the cost of sorting. */
    if (list->size + sizeof entry > list->capacity) {
        cw_blame_merge(list);
        if (!cw_buffer_reserve(list, 2 * list->size + 64 * sizeof entry))
            return false;
    }
    return cw_buffer_append(list, &entry, sizeof entry);
}
