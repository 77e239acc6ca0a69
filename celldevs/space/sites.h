/* A slice in which one cell emits touches only the cells that it wakes, and reads only their neighbours. The emitting
 * cell's place is its site (see kernel/lp/site.h). */
#ifndef CELLDEVS_SPACE_SITES_H
#define CELLDEVS_SPACE_SITES_H

#include "celldevs/space/block.h"

/* False when memory runs out. */
bool cw_find_overlap(cw_layout *layout);
const cw_overlap *cw_space_overlap(const void *space);
cw_site cw_block_site_of(const void *part, int64_t ns, const cw_mailbag *mail);

#endif
