#include <cellwarp/kernel.h>

#include <stdio.h>

void cw_error_set_list(cw_error *error, const char *format, va_list arguments)
{
    /* Formatted apart, so that an error can quote its own earlier message. */
    char text[sizeof error->message];
    vsnprintf(text, sizeof text, format, arguments);
    memcpy(error->message, text, strlen(text) + 1);
}

bool cw_error_set(cw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(error, format, arguments);
    va_end(arguments);
    return false;
}
