#include "cli/run/logs.h"

#include <stdlib.h>

#include "cli/warning.h"

const option_group log_options = {
    "Logs",
    (const option[]){
        {"log", 'l', "FILE", "write the message log; a name ending in .gz is compressed"},
        {"log-kinds", 'L', "KINDS",
         "any of I @ * X Y D, and S for each sending too (default Y); without -l, to standard output"},
        {"log-format", 0, "FORMAT", "current (default), or classic for the CD++ web viewer and older tools"},
        {"output", 'o', "FILE", "write the top model's output events; a name ending in .csv gives CSV"},
        {"output-interval", 0, "TIME", "with -o FILE.csv, write each port's last value at this interval instead"},
        {"number-format", 'w', "W-P", "width and decimals of numbers (default 12-5)"},
        {"rule-trace", 'v', "FILE", "write the line and the delay of every rule that fires"},
        {0}}};

static bool read_number_format(const char *text, cw_number_format *format, cw_error *error)
{
    enum { MOST = CW_MAX_NUMBER_WIDTH };
    char *dash = NULL, *end = NULL;
    const long width = strtol(text, &dash, 10), decimals = *dash == '-' ? strtol(dash + 1, &end, 10) : -1;
    if (dash == text || decimals < 0 || end == dash + 1 || *end || width < 0 || width > MOST || decimals > MOST)
        return cw_error_set(error, "-w: '%s' is not a width and decimals, each from 0 to %d, such as 12-5", text, MOST);
    format->width = (int)width;
    format->decimals = (int)decimals;
    return true;
}

cw_logs *logs_create(const arguments *given, cw_world *world, cw_error *error)
{
    cw_log_options options = {.messages = option_text(given, "log"),
                              .kinds = option_text(given, "log-kinds"),
                              .outputs = option_text(given, "output-interval") ? NULL : option_text(given, "output"),
                              .rules = option_text(given, "rule-trace"),
                              .on_warning = print_warning};
    if (!options.messages && !options.kinds && option_text(given, "log-format")) {
        cw_error_set(error, "--log-format means nothing without -l FILE");
        return NULL;
    }
    const char *format = option_text(given, "number-format");
    cw_number_format numbers;
    int dialect = CW_DIALECT_CURRENT;
    if (!option_choice(given, "log-format", CW_NAMES("current", "classic"), &dialect, error) ||
        (format && !read_number_format(format, &numbers, error)))
        return NULL;
    options.dialect = (cw_dialect)dialect;
    options.numbers = format ? &numbers : NULL;
    return cw_logs_create(world, &options, error);
}
