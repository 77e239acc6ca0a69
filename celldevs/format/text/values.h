/* Reads numbers and tuples. Each reader skips blanks first, and stops after what it reads. */
#ifndef CELLDEVS_FORMAT_TEXT_VALUES_H
#define CELLDEVS_FORMAT_TEXT_VALUES_H

#include "celldevs/format/text/cursor.h"

typedef struct {
    cw_value_kind kind;
    uint32_t length;
    double numbers[CW_MAX_TUPLE];
} cw_written_value;

static inline cw_value cw_written_view(const cw_written_value *value)
{
    return (cw_value){.kind = value->kind, .length = value->length, .numbers = value->numbers};
}

/* A number or `?`. What may be a decimal comma or a thousands mark is an error. */
bool cw_read_number(cw_cursor *cursor, double *number, cw_error *error);
/* A number, `?` or a tuple. */
bool cw_read_value(cw_cursor *cursor, cw_written_value *value, cw_error *error);

/* Rounds to single precision, as CD++ does with numbers from some places. */
double cw_single(double number);

#endif
