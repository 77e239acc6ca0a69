/* The self-contained HTML page that plays a run. */
#ifndef CLI_PICTURES_PAGE_PAGE_H
#define CLI_PICTURES_PAGE_PAGE_H

#include "cli/pictures/camera.h"

/* What every such page starts with. */
#define PAGE_OPENING "<!DOCTYPE html>\n<!-- cellwarp view -->\n"

/* Writes the camera's film to the file that the request names. */
bool page_write(camera *source, cw_error *error);

#endif
