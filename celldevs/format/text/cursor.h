/* Reads numbers, tuples and positions from a line of a data file, or from the words of a key. */
#ifndef CELLDEVS_FORMAT_TEXT_CURSOR_H
#define CELLDEVS_FORMAT_TEXT_CURSOR_H

#include "celldevs/format/text/line_reader.h"
#include "celldevs/format/text/scan.h"
#include "celldevs/space/setup.h"

/* `text` is that of `line`, or else that of `words` with one space between them. */
typedef struct {
    const char *text, *at;
    const cw_line *line;
    const cw_word *words;
    size_t word_count;
} cw_cursor;

static inline cw_cursor cw_cursor_on_line(const cw_line *line)
{
    return (cw_cursor){.text = line->text, .at = line->text, .line = line};
}

static inline cw_cursor cw_cursor_on_word(const cw_word *word)
{
    return (cw_cursor){.text = word->text, .at = word->text, .words = word, .word_count = 1};
}

/* Skips blanks, and tells whether anything follows. */
static inline bool cw_cursor_more(cw_cursor *cursor)
{
    cursor->at = cw_skip_blanks(cursor->at);
    return *cursor->at;
}

/* Skips blanks, and tells whether the line ends or a comment starts. */
static inline bool cw_cursor_ends(cw_cursor *cursor)
{
    return !cw_cursor_more(cursor) || *cursor->at == '%';
}

/* Skips blanks, and then `wanted` if it is next. */
static inline bool cw_cursor_take(cw_cursor *cursor, char wanted)
{
    const bool found = cw_cursor_more(cursor) && *cursor->at == wanted;
    cursor->at += found;
    return found;
}

/* How many bytes lie before the next blank, or the next of `stops`. */
size_t cw_cursor_span(const cw_cursor *cursor, const char *stops);
cw_location cw_cursor_place(const cw_cursor *cursor);
/* An error at the cursor. Always false. */
bool cw_cursor_refuse(const cw_cursor *cursor, cw_error *error, const char *format, ...) CW_PRINTF(3);
/* "expected WHAT, not 'the next word'". Always false. */
bool cw_cursor_expected(const cw_cursor *cursor, const char *what, cw_error *error);
void cw_cursor_warn(const cw_cursor *cursor, const cw_warnings *warnings, const char *format, ...) CW_PRINTF(3);

typedef struct {
    cw_value_kind kind;
    uint32_t length;
    double numbers[CW_MAX_TUPLE];
} cw_written_value;

static inline cw_value cw_written_view(const cw_written_value *value)
{
    return (cw_value){.kind = value->kind, .length = value->length, .numbers = value->numbers};
}

/* Each skips blanks first, and stops after what it reads. */

/* The text up to a blank or one of `stops`, in lower case. */
bool cw_read_name(cw_cursor *cursor, const char *stops, char name[CW_NAME_TEXT], cw_error *error);
/* A number or `?`. What may be a decimal comma or a thousands mark is an error. */
bool cw_read_number(cw_cursor *cursor, double *number, cw_error *error);
/* A number, `?` or a tuple. */
bool cw_read_value(cw_cursor *cursor, cw_written_value *value, cw_error *error);
/* `(i,j,...)`, with up to CW_MAX_DIMENSIONS numbers. */
bool cw_read_coordinates(cw_cursor *cursor, int64_t *coordinates, uint32_t *count, cw_error *error);
bool cw_read_position(cw_cursor *cursor, uint32_t dimensions, int64_t *position, cw_error *error);
/* A position, or two with dots between them. A coordinate that runs backwards keeps only its second end. */
bool cw_read_range(cw_cursor *cursor, uint32_t dimensions, cw_box *range, const cw_warnings *warnings, cw_error *error);
/* Skips what is left of a position's word, up to one of `stops`, and warns if that hides another position. */
void cw_finish_position(cw_cursor *cursor, const char *stops, const cw_warnings *warnings);

/* Rounds to single precision, as CD++ does with numbers from some places. */
double cw_single(double number);
bool cw_is_inside(const cw_space_type *space, const int64_t *position);
uint64_t cw_cell_count(const cw_space_type *space);

#endif
