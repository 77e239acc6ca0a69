#include "celldevs/output/picture/image/png_file.h"

#include <png.h>

bool cw_png_encode(FILE *stream, const cw_canvas *image, bool hasty, cw_error *error)
{
    png_image header = {.version = PNG_IMAGE_VERSION,
                        .width = (png_uint_32)image->width,
                        .height = (png_uint_32)image->height,
                        .format = PNG_FORMAT_RGB,
                        .flags = hasty ? PNG_IMAGE_FLAG_FAST : 0};
    return png_image_write_to_stdio(&header, stream, 0, image->pixels, 0, NULL) || ferror(stream) ||
           cw_error_set(error, "cannot encode a picture: %s", header.message);
}

bool cw_png_file_write(const char *path, const cw_canvas *image, bool hasty, cw_error *error)
{
    cw_output_file file;
    return cw_output_file_open(&file, path, error) &&
           cw_output_file_close(&file, cw_png_encode(file.stream, image, hasty, error), error);
}
