#include "celldevs/format/name_list.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "celldevs/format/text/scan.h"

enum { LONGEST_COMPARED = 64 };

uint32_t cw_names_length(const char *const *names)
{
    uint32_t length = 0;
    while (names && names[length])
        length++;
    return length;
}

bool cw_name_index(const char *const *names, const char *name, uint32_t *index)
{
    for (*index = 0; names && names[*index]; ++*index)
        if (!strcasecmp(names[*index], name))
            return true;
    return false;
}

const char *cw_names_spelling(const char *const *names, const char *name)
{
    uint32_t index;
    return cw_name_index(names, name, &index) ? names[index] : NULL;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, substitutions and swaps of neighbours, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            const char x = cw_lower(a[i - 1]), y = cw_lower(b[j - 1]);
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + (x != y));
            if (i > 1 && j > 1 && x == cw_lower(b[j - 2]) && y == cw_lower(a[i - 2]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

const char *cw_nearest_name(const char *word, const char *const *names)
{
    const size_t length = strlen(word);
    const char *nearest = NULL;
    size_t to_beat = least(length / 3, 3) + 1;
    for (; names && *names && length <= LONGEST_COMPARED; names++) {
        const size_t name_length = strlen(*names);
        const size_t distance =
            name_length <= LONGEST_COMPARED ? edit_distance(word, length, *names, name_length) : to_beat;
        if (distance < to_beat) {
            to_beat = distance;
            nearest = *names;
        }
    }
    return nearest;
}

cw_hint cw_did_you_mean(const char *word, const char *const *names)
{
    cw_hint hint = {""};
    const char *nearest = cw_nearest_name(word, names);
    if (nearest)
        snprintf(hint.text, sizeof hint.text, "; did you mean '%s'?", nearest);
    return hint;
}
