#include "celldevs/format/text/positions.h"

#include <string.h>

bool cw_read_coordinates(cw_cursor *cursor, int64_t *coordinates, uint32_t *count, cw_error *error)
{
    if (!cw_cursor_take(cursor, '('))
        return cw_cursor_expected(cursor, "numbers in parentheses, such as (2,3)", error);
    *count = 0;
    do {
        cw_cursor_more(cursor);
        if (*count == CW_MAX_DIMENSIONS)
            return cw_cursor_refuse(cursor, error, "a space may have at most %d dimensions", CW_MAX_DIMENSIONS);
        const char *end = cw_scan_integer(cursor->at, &coordinates[(*count)++]);
        if (end && *end == '.')
            end += 1 + strspn(end + 1, "0");
        if (!end || cw_is_digit(*end))
            return cw_cursor_expected(cursor, "a whole number", error);
        cursor->at = end;
    } while (cw_cursor_take(cursor, ',') && *cw_skip_blanks(cursor->at) != ')');
    return cw_cursor_take(cursor, ')') || cw_cursor_expected(cursor, "',' or ')'", error);
}

bool cw_read_position(cw_cursor *cursor, uint32_t dimensions, int64_t *position, cw_error *error)
{
    cw_cursor_more(cursor);
    const cw_cursor start = *cursor;
    uint32_t count = 0;
    if (!cw_read_coordinates(cursor, position, &count, error))
        return false;
    return count == dimensions ||
           cw_cursor_refuse(&start, error, "this position has %u coordinate%s, but the space has %u dimensions", count,
                            count == 1 ? "" : "s", dimensions);
}

bool cw_read_range(cw_cursor *cursor, uint32_t dimensions, cw_box *range, const cw_warnings *warnings, cw_error *error)
{
    *range = (cw_box){0};
    const cw_cursor start = *cursor;
    if (!cw_read_position(cursor, dimensions, range->low, error))
        return false;
    memcpy(range->high, range->low, sizeof range->high);
    const char *dots = cw_skip_blanks(cursor->at);
    if (strspn(dots, ".") < 2)
        return true;
    cursor->at = dots;
    cursor->at += cw_cursor_span(cursor, "(");
    if (!cw_read_position(cursor, dimensions, range->high, error))
        return false;
    bool reversed = false;
    for (uint32_t d = 0; d < dimensions; d++) {
        reversed |= range->high[d] < range->low[d];
        range->low[d] = range->high[d] < range->low[d] ? range->high[d] : range->low[d];
    }
    if (reversed)
        cw_cursor_warn(&start, warnings,
                       "this range runs backwards, and covers only its second end in that coordinate\n"
                       "To cover the cells between, write the lower corner first.");
    return true;
}

void cw_finish_position(cw_cursor *cursor, const char *stops, const cw_warnings *warnings)
{
    const size_t rest = cw_cursor_span(cursor, stops);
    if (memchr(cursor->at, '(', rest))
        cw_cursor_warn(cursor, warnings, "the rest of this word is ignored; put a space between positions");
    cursor->at += rest;
}

bool cw_is_inside(const cw_space_type *space, const int64_t *position)
{
    for (uint32_t d = 0; d < space->dimensions; d++)
        if (position[d] < 0 || position[d] >= space->size[d])
            return false;
    return true;
}

bool cw_range_is_inside(const cw_space_type *space, const cw_box *range)
{
    return cw_is_inside(space, range->low) && cw_is_inside(space, range->high);
}

uint64_t cw_cell_count(const cw_space_type *space)
{
    uint64_t cells = 1;
    for (uint32_t d = 0; d < space->dimensions; d++)
        cells *= (uint64_t)space->size[d];
    return cells;
}
