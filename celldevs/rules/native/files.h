/* Whole files. A failure leaves its cause in errno. */
#ifndef CELLDEVS_RULES_NATIVE_FILES_H
#define CELLDEVS_RULES_NATIVE_FILES_H

#include <cellwarp/statesave.h>

#include <limits.h>

typedef struct {
    char text[PATH_MAX];
} cw_path;

/* Empty, and so naming no file, if it would be too long. */
cw_path cw_path_join(const char *folder, const char *name);
bool cw_write_fully(int file, const void *bytes, size_t size);
/* The file must be new. Only its owner may read it. */
bool cw_file_create(const char *path, const cw_buffer *bytes);
bool cw_file_slurp(const char *path, cw_buffer *bytes);

#endif
