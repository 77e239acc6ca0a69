/* Turns what a camera has seen into PNG files. */
#ifndef CLI_PICTURES_PRINTS_H
#define CLI_PICTURES_PRINTS_H

#include "cli/pictures/camera.h"

/* `--picture`, from the camera's values. */
bool print_still(const camera *source, int64_t ns, cw_error *error);
/* `--frames` and `--animation`, from its film. The files in the folder are numbered from `first_number`. */
bool print_film(camera *source, size_t first_number, cw_error *error);

#endif
