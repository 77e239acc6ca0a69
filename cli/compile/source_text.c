#include "cli/compile/source_text.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#define BLANKS " \t"

static void blank_comments(char *text)
{
    for (char *at = text; *at;) {
        if (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
            const char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
            for (const char *end = close ? close + 2 : at + strcspn(at, "\n"); at < end; at++)
                *at = *at == '\n' ? '\n' : ' ';
        } else if (*at++ == '"') {
            at += strcspn(at, "\"\n");
            at += *at == '"';
        }
    }
}

char *source_text_read(const char *path, cw_error *error)
{
    FILE *file = fopen(path, "rbe");
    cw_buffer text = {0};
    bool ok = file;
    char piece[4096];
    for (size_t size; ok && (size = fread(piece, 1, sizeof piece, file));)
        ok = cw_buffer_append(&text, piece, size);
    if (!ok || ferror(file) || !cw_buffer_append(&text, "", 1)) {
        cw_error_set(error, "cannot read %s: %s", path, strerror(errno));
        cw_buffer_release(&text);
    }
    if (file)
        fclose(file);
    char *bytes = text.data;
    for (size_t i = 0; i + 1 < text.size; i++)
        if (bytes[i] == '\r' || !bytes[i])
            bytes[i] = '\n';
    if (bytes)
        blank_comments(bytes);
    return bytes;
}

size_t source_text_name_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* What follows the next place where the words stand whole, after any white space. */
static const char *after_words(const char *text, const char *words)
{
    for (const char *at = text; (at = strstr(at, words)); at++) {
        const char *end = at + strlen(words);
        if (!source_text_name_length(end) && (at == text || !source_text_name_length(at - 1)))
            return end + strspn(end, BLANKS "\n");
    }
    return NULL;
}

bool source_text_defines(const char *text, const char *words)
{
    while ((text = after_words(text, words)) && *text == ';')
        continue;
    return text;
}

bool source_text_implements(const char *text, const char *function)
{
    while ((text = after_words(text, function)) && text[strcspn(text, "{;")] != '{')
        continue;
    return text;
}

bool source_text_has_main(const char *text)
{
    while ((text = after_words(text, "main")) && *text != '(')
        continue;
    return text;
}

const char *source_text_directive(const char *text, const char *name)
{
    while ((text = strchr(text, '#'))) {
        text += 1 + strspn(text + 1, BLANKS);
        if (source_text_name_length(text) == strlen(name) && !strncmp(text, name, strlen(name)))
            return text + strlen(name) + strspn(text + strlen(name), BLANKS);
    }
    return NULL;
}
