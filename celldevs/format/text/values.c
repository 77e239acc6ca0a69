#include "celldevs/format/text/values.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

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
                                cw_cursor_quoted_length(cursor), cursor->at);
    if (isinf(*number))
        return cw_cursor_refuse(cursor, error, "'%.*s' is too large a number", cw_cursor_quoted_length(cursor),
                                cursor->at);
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

double cw_single(double number)
{
    const double rounded = (float)number;
    return isinf(rounded) ? copysign(DBL_MAX, number) : rounded;
}
