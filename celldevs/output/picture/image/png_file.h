#ifndef CELLDEVS_OUTPUT_PICTURE_IMAGE_PNG_FILE_H
#define CELLDEVS_OUTPUT_PICTURE_IMAGE_PNG_FILE_H

#include <cellwarp/output.h>

#include "celldevs/output/picture/image/canvas.h"

/* `hasty` gives a larger file sooner. */
bool cw_png_file_write(const char *path, const cw_canvas *image, bool hasty, cw_error *error);
/* A failure of the stream is left for ferror. */
bool cw_png_encode(FILE *stream, const cw_canvas *image, bool hasty, cw_error *error);

#endif
