/* Brings cells to the ranks that will write them, and to no others. */
#ifndef CELLDEVS_OUTPUT_GATHER_H
#define CELLDEVS_OUTPUT_GATHER_H

#include <cellwarp/celldevs.h>

#define CW_ALL_TO_RANK_0 SIZE_MAX

typedef struct {
    uint32_t plane;
    cw_window window;
    size_t share;      /* rank r gets the window's cells from r * share on, row-major */
    bool whole_values; /* of cw_space_width doubles each; or else one number, as from cw_space_read */
} cw_gathering;

size_t cw_window_cells(const cw_window *window, uint32_t dimensions);
/* Collective. `values` has room for this rank's share, and may be NULL if it gets none. */
bool cw_gather_cells(const cw_space *space, const cw_gathering *wanted, double *values, cw_error *error);

#endif
