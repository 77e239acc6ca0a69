/* Turns what a camera has seen into PNG files. */
#ifndef CLI_PICTURES_PRINTS_H
#define CLI_PICTURES_PRINTS_H

#include "cli/pictures/camera.h"

/* `--picture`, from the camera's values. */
bool print_still(const camera *source, int64_t ns, cw_error *error);
/* `--frames` and `--animation`, from its film. A resumed run numbers its frames on from those in the folder. */
bool print_film(camera *source, bool resumed, cw_error *error);

#endif
