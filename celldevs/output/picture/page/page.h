/* The self-contained HTML page that plays a run. */
#ifndef CELLDEVS_OUTPUT_PICTURE_PAGE_PAGE_H
#define CELLDEVS_OUTPUT_PICTURE_PAGE_PAGE_H

#include "celldevs/output/picture/sampler.h"

/* Writes the sampler's frame store to the file that the options name. `detail` is NULL, or has the same channels, and
 * the last frame alone. `fine` is NULL, or has every frame of some neighbouring channels. */
bool cw_page_write(cw_sampler *source, cw_sampler *detail, cw_sampler *fine, cw_error *error);

#endif
