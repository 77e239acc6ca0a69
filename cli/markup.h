#ifndef CLI_MARKUP_H
#define CLI_MARKUP_H

#include <stdio.h>

/* Writes text so that it stays text in HTML, SVG or XML, also within a quoted attribute. */
void markup_text(const char *text, FILE *out);

#endif
