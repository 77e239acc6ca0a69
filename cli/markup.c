#include "cli/markup.h"

#include <string.h>

void markup_text(const char *text, FILE *out)
{
    for (; *text; text++) {
        if (strchr("<>&\"'", *text))
            fprintf(out, "&#%d;", *text);
        else /* XML has no way to write the other control characters */
            fputc((unsigned char)*text < ' ' && !strchr("\t\n", *text) ? '?' : *text, out);
    }
}
