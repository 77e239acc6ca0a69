/* All that viewer.js needs to know about a run, but its frames. */
#ifndef CLI_PICTURES_PAGE_DESCRIPTION_H
#define CLI_PICTURES_PAGE_DESCRIPTION_H

#include "cli/pictures/page/frame_stream.h"

/* JSON text for the caller to free, or NULL when memory runs out. */
char *describe_run(const camera *source, const colour_scale *scales, const frame_stream *stream);

#endif
