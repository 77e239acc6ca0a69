/* Places in the user's files, and messages that point at them. */
#ifndef CELLDEVS_FORMAT_DIAGNOSTIC_H
#define CELLDEVS_FORMAT_DIAGNOSTIC_H

#include <cellwarp/kernel.h>

#include <stdarg.h>

#include "celldevs/format/name_list.h"

/* The strings live as long as the project. */
typedef struct cw_location cw_location;
struct cw_location {
    const char *file;
    const char *line_text; /* UTF-8 as written, ended by a newline or NUL; NULL if not kept */
    uint64_t line;         /* from 1; 0 for the file as a whole */
    uint32_t column;       /* in bytes, from 1; 0 for the whole line */
    const cw_location *macro_use;
};

/* A word of a .ma file, after preprocessing. */
typedef struct {
    const char *text; /* lower case */
    cw_location where;
} cw_word;

typedef struct {
    void *user;
    void (*report)(void *user, const char *brief, const char *full); /* may be NULL */
} cw_warnings;

/* "file:line:column: message", the line with a caret, and the macro use that led there. Always false. */
bool cw_error_at(cw_error *error, const cw_location *where, const char *format, ...) CW_PRINTF(3);
/* The first line of the message is the brief form. */
void cw_warn_at(const cw_warnings *warnings, const cw_location *where, const char *format, ...) CW_PRINTF(3);
/* The same two, for functions that pass their own arguments on. */
void cw_error_at_list(cw_error *error, const cw_location *where, const char *format, va_list arguments);
void cw_warn_at_list(const cw_warnings *warnings, const cw_location *where, const char *format, va_list arguments);

#endif
