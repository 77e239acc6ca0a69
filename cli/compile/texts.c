#include "cli/compile/texts.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool texts_add(texts *list, cw_error *error, const char *format, ...)
{
    char **items = realloc(list->items, (list->count + 2) * sizeof *items);
    if (!items)
        return cw_error_set(error, "out of memory");
    list->items = items;
    va_list arguments;
    va_start(arguments, format);
    const bool ok = vasprintf(&items[list->count], format, arguments) >= 0;
    va_end(arguments);
    list->count += ok;
    items[list->count] = NULL;
    return ok || cw_error_set(error, "out of memory");
}

bool texts_add_all(texts *list, const char *const *more, cw_error *error)
{
    for (; more && *more; more++)
        if (!texts_add(list, error, "%s", *more))
            return false;
    return true;
}

bool texts_contain(const texts *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (!strcmp(list->items[i], text))
            return true;
    return false;
}

void texts_release(texts *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (texts){0};
}
