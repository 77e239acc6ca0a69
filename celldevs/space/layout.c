#include "celldevs/space/layout.h"

#include <stdlib.h>

void cw_layout_release(cw_layout *layout)
{
    free(layout->offsets);
    free(layout->distinct_offsets);
    free(layout->overlap.meets);
    free(layout->row_numbers);
    free(layout->whole);
    free(layout->core);
    free(layout->edge);
    *layout = (cw_layout){0};
}

void cw_layout_assign(const cw_layout *layout, uint64_t *set, const cw_box *box, bool included)
{
    cw_box row = *box;
    const size_t length = (size_t)(box->high[layout->inner] - box->low[layout->inner] + 1);
    do
        cw_assign_run(set, cw_layout_place(layout, row.low), length, included);
    while (cw_box_advance(box, layout->dimensions, layout->inner, row.low));
}
