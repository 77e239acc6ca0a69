#ifndef CLI_MARKUP_H
#define CLI_MARKUP_H

#include <stdio.h>

#define MARKUP_PAGE_OPENING "<!DOCTYPE html>"

/* What the reports share: all that comes before the title, and the style sheet. */
extern const char markup_page_head[], markup_page_style[];

/* Writes one field of a CSV file; nothing for NULL. */
void markup_csv_field(const char *text, FILE *out);
/* Writes text so that it stays text in HTML, SVG or XML, also within a quoted attribute. */
void markup_text(const char *text, FILE *out);

#endif
