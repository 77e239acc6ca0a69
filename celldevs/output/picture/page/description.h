/* All that viewer.js needs to know about a run, but its frames. */
#ifndef CELLDEVS_OUTPUT_PICTURE_PAGE_DESCRIPTION_H
#define CELLDEVS_OUTPUT_PICTURE_PAGE_DESCRIPTION_H

#include "celldevs/output/picture/page/frame_stream.h"

/* JSON text for the caller to free, or NULL when memory runs out. */
char *cw_describe_run(const cw_sampler *source, const cw_colour_scale *scales, const cw_frame_stream *stream,
                      const cw_sampler *detail, const cw_frame_stream *detail_stream);

#endif
