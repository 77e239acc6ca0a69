/* Macro libraries, which are opened only when a macro is sought in them. */
#ifndef CELLDEVS_FORMAT_MA_MACROS_H
#define CELLDEVS_FORMAT_MA_MACROS_H

#include "celldevs/format/sources.h"

typedef struct {
    const cw_line *heading; /* the body follows it */
    size_t line_count;
    bool closed;
} cw_macro;

/* Starts as zeros but for `sources`. */
typedef struct {
    cw_sources *sources;
    cw_list libraries;
    size_t opened;
    cw_list names, macros;
    cw_table index;
} cw_macros;

/* A directive such as `#Macro(name)` in a line. */
typedef struct {
    const char *argument;
    size_t length;
    const char *end;
} cw_directive;

/* Where `text` goes on after `keyword`, in any case, and blanks; NULL if it does not start with it. */
const char *cw_after_keyword(const char *text, const char *keyword);
/* Reads `(argument)` at `text`, which points into `line`. */
bool cw_directive_read(const cw_line *line, const char *text, cw_directive *directive, cw_error *error);

bool cw_macros_include(cw_macros *macros, const cw_directive *include, const cw_location *where, cw_error *error);
/* Collective. */
bool cw_macros_find(cw_macros *macros, const cw_directive *use, const cw_location *where, cw_macro *macro,
                    cw_error *error);
void cw_macros_release(cw_macros *macros);

#endif
