/* Keeping other blocks' halos up to date. An output goes to them when it is scheduled, stamped with the time it is due,
 * so it usually arrives well before it is needed. */
#ifndef CELLDEVS_SPACE_HALO_H
#define CELLDEVS_SPACE_HALO_H

#include "celldevs/space/pass.h"

/* Cells of a block that appear in a halo. In a wrapped space that may be its own, and more than once. */
struct cw_halo_target {
    uint32_t node;
    int32_t low, high; /* along a row, from its first place */
    ptrdiff_t shift;   /* from a cell's place here to its place there */
};

bool cw_find_halo_targets(cw_block *block, uint32_t number);
/* Sends a run of cells in one row to every halo that shows any of them. With no values, it retracts them. */
void cw_update_halos(cw_pass *pass, int64_t delay, uint32_t port, size_t place, size_t count, const double *values);

static inline bool cw_may_be_in_halo(const cw_pass *pass, size_t place)
{
    return !cw_has(pass->space->layout.core, place);
}

/* The same for cells of one word, whose values stand in a plane that is indexed by place. */
void cw_update_halos_by_word(cw_pass *pass, int64_t delay, uint32_t port, size_t word, uint64_t mask,
                             const double *plane);

#endif
