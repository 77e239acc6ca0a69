/* A rough look at a C++ file: enough to sort the files of a folder, and to find what they include. */
#ifndef CLI_COMPILE_SOURCE_TEXT_H
#define CLI_COMPILE_SOURCE_TEXT_H

#include <cellwarp/kernel.h>

/* Reads it with its comments blanked and its lines ended by newlines. The caller frees it. */
char *source_text_read(const char *path, cw_error *error);
/* Whether the words stand in the text whole, and no semicolon follows them. */
bool source_text_defines(const char *text, const char *words);
/* Whether the function's name is followed by a body anywhere. */
bool source_text_implements(const char *text, const char *function);
bool source_text_has_main(const char *text);
/* What follows the next such directive, or NULL. */
const char *source_text_directive(const char *text, const char *name);
/* The length of the name that the text starts with. */
size_t source_text_name_length(const char *text);

#endif
