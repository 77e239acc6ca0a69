/* Refuses an output whose extension promises another format than the one that would be written. */
#ifndef CLI_OUTPUT_NAMES_H
#define CLI_OUTPUT_NAMES_H

#include "cli/arguments.h"

typedef struct {
    const char *name;       /* as in "writes JSON" */
    const char *extensions; /* with a space between them; a message suggests the first */
    bool only_those;        /* else any extension will do that is not another format's */
    bool may_compress;
} output_format;

extern const output_format json_format, html_format, csv_format, xml_format, png_format, geotiff_format;

/* `path` may be NULL. */
bool output_name_fits(const char *option_name, const char *path, const output_format *format, cw_error *error);
/* Checks those that are given of the outputs of a run, but for its pictures. */
bool run_output_names_fit(const arguments *given, cw_error *error);
bool path_has_extension(const char *path, const char *extension);

#endif
