#include "celldevs/format/text/cursor.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_QUOTE = 40, LONGEST_NAME = 255 };

size_t cw_cursor_span(const cw_cursor *cursor, const char *stops)
{
    const char *end = cursor->at;
    while (!cw_is_blank(*end) && !strchr(stops, *end))
        end++;
    return (size_t)(end - cursor->at);
}

cw_location cw_cursor_place(const cw_cursor *cursor)
{
    if (cursor->line)
        return cw_line_place(cursor->line, cursor->at);
    size_t offset = (size_t)(cursor->at - cursor->text);
    const cw_word *word = cursor->words;
    for (; word + 1 < cursor->words + cursor->word_count && offset > strlen(word->text); word++)
        offset -= strlen(word->text) + 1;
    cw_location place = word->where;
    place.column += (uint32_t)offset;
    return place;
}

bool cw_cursor_refuse(const cw_cursor *cursor, cw_error *error, const char *format, ...)
{
    const cw_location place = cw_cursor_place(cursor);
    va_list arguments;
    va_start(arguments, format);
    cw_error_at_list(error, &place, format, arguments);
    va_end(arguments);
    return false;
}

void cw_cursor_warn(const cw_cursor *cursor, const cw_warnings *warnings, const char *format, ...)
{
    const cw_location place = cw_cursor_place(cursor);
    va_list arguments;
    va_start(arguments, format);
    cw_warn_at_list(warnings, &place, format, arguments);
    va_end(arguments);
}

static int quoted_length(const cw_cursor *cursor)
{
    size_t length = cw_cursor_span(cursor, "");
    if (length > LONGEST_QUOTE)
        for (length = LONGEST_QUOTE; length && (cursor->at[length] & 0xc0) == 0x80;)
            length--;
    return (int)length;
}

bool cw_cursor_expected(const cw_cursor *cursor, const char *what, cw_error *error)
{
    if (!*cursor->at)
        return cw_cursor_refuse(cursor, error, "expected %s here", what);
    return cw_cursor_refuse(cursor, error, "expected %s, not '%.*s'", what, quoted_length(cursor), cursor->at);
}

bool cw_read_name(cw_cursor *cursor, const char *stops, char name[CW_NAME_TEXT], cw_error *error)
{
    cw_cursor_more(cursor);
    const size_t length = cw_cursor_span(cursor, stops);
    if (!length)
        return cw_cursor_expected(cursor, "a name", error);
    if (length > LONGEST_NAME)
        return cw_cursor_refuse(cursor, error, "a name may have at most %d bytes", LONGEST_NAME);
    for (size_t i = 0; i < length; i++)
        name[i] = cw_lower(*cursor->at++);
    name[length] = '\0';
    return true;
}

/* `nan` and `inf` are how other programs write these values. */
static bool read_named_number(cw_cursor *cursor, double *number, cw_error *error)
{
    static const struct {
        const char *name;
        double value;
    } names[] = {{"?", NAN}, {"nan", NAN}, {"inf", DBL_MAX}, {"-inf", -DBL_MAX}};
    const size_t length = *cursor->at == '?' ? 1 : cw_cursor_span(cursor, ",]%");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (length == strlen(names[i].name) && !strncasecmp(cursor->at, names[i].name, length)) {
            *number = names[i].value;
            cursor->at += length;
            return true;
        }
    }
    return cw_cursor_expected(cursor, "a number", error);
}

/* `marks` are the characters that must not stand between the number and more digits. */
static bool read_number(cw_cursor *cursor, const char *marks, double *number, cw_error *error)
{
    cw_cursor_more(cursor);
    const char *end = cw_scan_number(cursor->at, number);
    if (!end)
        return read_named_number(cursor, number, error);
    if (*end && cw_is_digit(end[1]) && strchr(marks, *end))
        return cw_cursor_refuse(cursor, error,
                                "'%.*s' has a decimal comma or a thousands separator; write a plain number with a "
                                "decimal point, such as 1234.5",
                                quoted_length(cursor), cursor->at);
    if (isinf(*number))
        return cw_cursor_refuse(cursor, error, "'%.*s' is too large a number", quoted_length(cursor), cursor->at);
    cursor->at = end;
    return true;
}

bool cw_read_number(cw_cursor *cursor, double *number, cw_error *error)
{
    return read_number(cursor, ",.'_", number, error);
}

bool cw_read_value(cw_cursor *cursor, cw_written_value *value, cw_error *error)
{
    value->kind = cw_cursor_take(cursor, '[') ? CW_TUPLE : CW_NUMBER;
    value->length = value->kind == CW_NUMBER;
    if (value->kind == CW_NUMBER)
        return cw_read_number(cursor, value->numbers, error);
    do {
        if (value->length == CW_MAX_TUPLE)
            return cw_cursor_refuse(cursor, error, "a tuple may have at most %d elements", CW_MAX_TUPLE);
        if (!read_number(cursor, ".'_", &value->numbers[value->length++], error))
            return false;
    } while (cw_cursor_take(cursor, ','));
    return cw_cursor_take(cursor, ']') || cw_cursor_expected(cursor, "',' or ']' in a tuple", error);
}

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
    } while (cw_cursor_take(cursor, ','));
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

double cw_single(double number)
{
    const double rounded = (float)number;
    return isinf(rounded) ? copysign(DBL_MAX, number) : rounded;
}

bool cw_is_inside(const cw_space_type *space, const int64_t *position)
{
    for (uint32_t d = 0; d < space->dimensions; d++)
        if (position[d] < 0 || position[d] >= space->size[d])
            return false;
    return true;
}

uint64_t cw_cell_count(const cw_space_type *space)
{
    uint64_t cells = 1;
    for (uint32_t d = 0; d < space->dimensions; d++)
        cells *= (uint64_t)space->size[d];
    return cells;
}
