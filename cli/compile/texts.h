/* A growing list of texts, which it owns. */
#ifndef CLI_COMPILE_TEXTS_H
#define CLI_COMPILE_TEXTS_H

#include <cellwarp/kernel.h>

/* All zero is empty. */
typedef struct {
    char **items; /* NULL-ended, once there are any */
    size_t count;
} texts;

bool texts_add(texts *list, cw_error *error, const char *format, ...) CW_PRINTF(3);
/* `more` is NULL-ended, or NULL. */
bool texts_add_all(texts *list, const char *const *more, cw_error *error);
bool texts_contain(const texts *list, const char *text);
void texts_release(texts *list);

#endif
