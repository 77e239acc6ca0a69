/* Result files that appear whole or not at all, so that a failure never destroys an earlier result. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include <cellwarp/kernel.h>

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *path;
    char *target, *draft; /* NULL for a device or pipe, which is written in place */
} output_file;

/* Checks that `path` could be written, and leaves no trace. */
bool output_path_check(const char *path, cw_error *error);
/* Whether `path`, which may be NULL, names a regular file that is not empty. */
bool path_has_content(const char *path);
/* Whether two paths name one regular file, existing or not. */
bool paths_name_one_file(const char *a, const char *b);
/* Whether output_file_open would write it in place, with no draft. */
bool path_is_stream(const char *path);

bool output_file_open(output_file *file, const char *path, cw_error *error);
/* Puts the file in place if `keep`, and else drops it and returns false, leaving `error` as it is. */
bool output_file_close(output_file *file, bool keep, cw_error *error);

#endif
