/* What a model says of how its space should be shown. None of it changes a result. */
#ifndef CELLDEVS_SPACE_APPEARANCE_H
#define CELLDEVS_SPACE_APPEARANCE_H

#include <cellwarp/celldevs.h>

/* The lists may be NULL. */
typedef struct {
    const cw_port_look *looks;
    const cw_marker *markers;
    double cell_width; /* metres, or 0 */
} cw_appearance;

const cw_appearance *cw_space_appearance(const cw_space *space);

#endif
