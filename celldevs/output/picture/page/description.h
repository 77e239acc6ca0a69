/* All that viewer.js needs to know about a run, but its frames. */
#ifndef CELLDEVS_OUTPUT_PICTURE_PAGE_DESCRIPTION_H
#define CELLDEVS_OUTPUT_PICTURE_PAGE_DESCRIPTION_H

#include "celldevs/output/picture/page/frame_stream.h"

typedef struct {
    cw_sampler *source; /* NULL if the page has no such part */
    cw_frame_stream stream;
} cw_page_part;

/* As cw_page_write takes them. */
typedef struct {
    cw_page_part all, detail, fine;
    size_t first_fine; /* the channel of `all` that is the first of `fine` */
} cw_page_parts;

/* JSON text for the caller to free, or NULL when memory runs out. */
char *cw_describe_run(const cw_page_parts *parts, const cw_colour_scale *scales);

#endif
