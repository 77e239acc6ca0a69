#include "celldevs/output/csv_text.h"

#include <math.h>
#include <string.h>

#include "celldevs/format/text/number_text.h"

/* A spreadsheet would run a field that starts like a formula, unless an apostrophe comes first. */
char *cw_put_csv_text(char *at, const char *text)
{
    const bool quoted = strpbrk(text, ",\"\r\n");
    if (quoted)
        *at++ = '"';
    if (strspn(text, "=+-@\t\r"))
        *at++ = '\'';
    for (; *text; text++) {
        if (*text == '"')
            *at++ = '"';
        *at++ = *text;
    }
    if (quoted)
        *at++ = '"';
    return at;
}

char *cw_put_csv_value(char *at, cw_value value)
{
    if (value.kind == CW_BYTES)
        return cw_put_bytes(at, value);
    if (value.kind != CW_TUPLE)
        return isnan(value.numbers[0]) ? at : cw_put_exact(at, value.numbers[0]);
    *at++ = '"';
    at = cw_put_tuple(at, value, cw_put_exact);
    *at++ = '"';
    return at;
}

char *cw_put_bytes(char *at, cw_value bytes)
{
    at = stpcpy(at, "0x");
    for (uint32_t i = 0; i < bytes.length; i++)
        at += sprintf(at, "%02x", ((const unsigned char *)bytes.bytes)[i]);
    return at;
}

void cw_csv_text(const char *text, FILE *out)
{
    char cut[sizeof(cw_error)], field[2 * sizeof cut + 3];
    snprintf(cut, sizeof cut, "%s", text);
    fwrite(field, 1, (size_t)(cw_put_csv_text(field, cut) - field), out);
}

void cw_csv_number(double number, FILE *out)
{
    char field[CW_NUMBER_TEXT];
    if (!isnan(number))
        fwrite(field, 1, (size_t)(cw_put_exact(field, number) - field), out);
}
