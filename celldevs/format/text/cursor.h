/* A place in a line of a data file, or in the words of a key, and messages that point at it. */
#ifndef CELLDEVS_FORMAT_TEXT_CURSOR_H
#define CELLDEVS_FORMAT_TEXT_CURSOR_H

#include <cellwarp/celldevs.h>

#include "celldevs/format/text/line_reader.h"
#include "celldevs/format/text/scan.h"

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
/* How many bytes of the next word a message should quote. */
int cw_cursor_quoted_length(const cw_cursor *cursor);
cw_location cw_cursor_place(const cw_cursor *cursor);
/* An error at the cursor. Always false. */
bool cw_cursor_refuse(const cw_cursor *cursor, cw_error *error, const char *format, ...) CW_PRINTF(3);
/* "expected WHAT, not 'the next word'". Always false. */
bool cw_cursor_expected(const cw_cursor *cursor, const char *what, cw_error *error);
void cw_cursor_warn(const cw_cursor *cursor, const cw_warnings *warnings, const char *format, ...) CW_PRINTF(3);

/* Skips blanks, and takes the text up to a blank or one of `stops`, in lower case. */
bool cw_read_name(cw_cursor *cursor, const char *stops, char name[CW_NAME_TEXT], cw_error *error);

#endif
