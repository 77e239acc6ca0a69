/* The folder of `--frames`, and the names of the files in it. */
#ifndef CLI_PICTURES_FRAME_FOLDER_H
#define CLI_PICTURES_FRAME_FOLDER_H

#include <limits.h>

#include "cli/file_claims.h"

/* Fails if a claimed file is the folder, or has the name of a frame in it. */
bool frame_folder_is_free(const char *folder, const file_claims *claims, cw_error *error);
/* Makes the folder if need be, and checks that frames can be written in it. */
bool frame_folder_prepare(const char *folder, cw_error *error);
/* Returns `path`. */
const char *frame_path(const char *folder, size_t number, char path[PATH_MAX]);
/* The first number, from `number` on, that has no file. */
size_t frame_first_free(const char *folder, size_t number);

#endif
