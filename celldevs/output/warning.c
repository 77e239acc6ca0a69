#include "celldevs/output/warning.h"

#include <stdarg.h>

void cw_output_warn(cw_warning_handler *handler, void *user, const char *format, ...)
{
    if (!handler)
        return;
    cw_error text;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&text, format, arguments);
    va_end(arguments);
    handler(user, text.message);
}
