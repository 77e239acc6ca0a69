#include "celldevs/format/text/cursor.h"

#include <string.h>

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

int cw_cursor_quoted_length(const cw_cursor *cursor)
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
    return cw_cursor_refuse(cursor, error, "expected %s, not '%.*s'", what, cw_cursor_quoted_length(cursor),
                            cursor->at);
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
