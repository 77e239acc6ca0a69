#include "celldevs/format/diagnostic.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { SHOWN_BYTES = 160 };

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static void append_place(cw_error *text, const cw_location *where)
{
    cw_error_set(text, "%s%s", text->message, where->file);
    if (where->line)
        cw_error_set(text, "%s:%" PRIu64, text->message, where->line);
    if (where->line && where->column)
        cw_error_set(text, "%s:%" PRIu32, text->message, where->column);
}

/* Shows the part of a long line that is around the column, with control characters blanked. */
static void append_excerpt(cw_error *text, const cw_location *where)
{
    if (!where->line_text)
        return;
    const char *line = where->line_text;
    const size_t length = strcspn(line, "\r\n");
    const size_t column = where->column && where->column <= length + 1 ? where->column - 1 : 0;
    size_t first = column > SHOWN_BYTES * 3 / 4 ? column - SHOWN_BYTES / 2 : 0;
    size_t end = length - first > SHOWN_BYTES ? first + SHOWN_BYTES : length;
    while (first < column && continues_character(line[first]))
        first++;
    while (end > first && continues_character(line[end]))
        end--;
    char shown[SHOWN_BYTES + 1] = "";
    int indent = first ? 3 : 0;
    for (size_t i = first; i < end; i++) {
        shown[i - first] = iscntrl((unsigned char)line[i]) ? ' ' : line[i];
        indent += i < column && !continues_character(line[i]);
    }
    cw_error_set(text, "%s\n    %s%s%s", text->message, first ? "..." : "", shown, end < length ? "..." : "");
    if (where->column)
        cw_error_set(text, "%s\n    %*s^", text->message, indent, "");
}

static void compose(cw_error *text, const cw_location *where, const char *label, const char *format, va_list arguments)
{
    char message[sizeof text->message];
    vsnprintf(message, sizeof message, format, arguments);
    const int first_line = (int)strcspn(message, "\n");
    text->message[0] = '\0';
    append_place(text, where);
    cw_error_set(text, "%s: %s%.*s", text->message, label, first_line, message);
    append_excerpt(text, where);
    for (const cw_location *use = where->macro_use; use; use = use->macro_use) {
        cw_error_set(text, "%s\nin the macro used at ", text->message);
        append_place(text, use);
        append_excerpt(text, use);
    }
    cw_error_set(text, "%s%s", text->message, message + first_line);
}

void cw_error_at_list(cw_error *error, const cw_location *where, const char *format, va_list arguments)
{
    compose(error, where, "", format, arguments);
}

bool cw_error_at(cw_error *error, const cw_location *where, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cw_error_at_list(error, where, format, arguments);
    va_end(arguments);
    return false;
}

void cw_warn_at_list(const cw_warnings *warnings, const cw_location *where, const char *format, va_list arguments)
{
    if (!warnings || !warnings->report)
        return;
    cw_error full, brief;
    compose(&full, where, "warning: ", format, arguments);
    cw_error_set(&brief, "%.*s", (int)strcspn(full.message, "\n"), full.message);
    warnings->report(warnings->user, brief.message, full.message);
}

void cw_warn_at(const cw_warnings *warnings, const cw_location *where, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cw_warn_at_list(warnings, where, format, arguments);
    va_end(arguments);
}
