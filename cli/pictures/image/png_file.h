#ifndef CLI_PICTURES_IMAGE_PNG_FILE_H
#define CLI_PICTURES_IMAGE_PNG_FILE_H

#include <cellwarp/kernel.h>

#include "cli/pictures/image/canvas.h"

/* `hasty` gives a larger file sooner. */
bool png_file_write(const char *path, const canvas *image, bool hasty, cw_error *error);

#endif
