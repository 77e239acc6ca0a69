#include "celldevs/space/tiling.h"

#include <stdlib.h>

void cw_tiling_release(cw_tiling *tiling)
{
    for (uint32_t d = 0; d < tiling->dimensions; d++)
        free(tiling->cuts[d]);
    free(tiling->table);
    *tiling = (cw_tiling){0};
}

uint32_t cw_tiling_find(const cw_tiling *tiling, uint32_t dimension, int64_t coordinate)
{
    uint32_t low = 0, high = tiling->count[dimension];
    while (high - low > 1) {
        const uint32_t middle = (low + high) / 2;
        *(tiling->cuts[dimension][middle] <= coordinate ? &low : &high) = middle;
    }
    return low;
}

uint32_t cw_tiling_block_at(const cw_tiling *tiling, const int64_t *position)
{
    uint32_t block = 0;
    for (uint32_t d = 0; d < tiling->dimensions; d++)
        block = block * tiling->count[d] + cw_tiling_find(tiling, d, position[d]);
    return block;
}

cw_box cw_tiling_box(const cw_tiling *tiling, uint32_t block)
{
    cw_box box = {0};
    for (uint32_t d = tiling->dimensions; d-- > 0; block /= tiling->count[d]) {
        box.low[d] = tiling->cuts[d][block % tiling->count[d]];
        box.high[d] = tiling->cuts[d][block % tiling->count[d] + 1] - 1;
    }
    return box;
}

uint32_t cw_tiling_lp(const cw_tiling *tiling, uint32_t block)
{
    if (tiling->dealing == CW_DEAL_BY_TABLE)
        return tiling->table[block];
    if (tiling->dealing == CW_DEAL_IN_TURN) {
        const uint32_t per_row = tiling->total / tiling->count[0];
        return (block + (per_row % tiling->lps == 0 ? block / per_row : 0) + tiling->first_lp) % tiling->lps;
    }
    int64_t lp = 0, regions = 1;
    for (uint32_t d = tiling->dimensions; d-- > 0; block /= tiling->count[d]) {
        const uint32_t index = block % tiling->count[d];
        if (tiling->dealing == CW_DEAL_ON_LATTICE) {
            lp += index * tiling->along[d];
        } else {
            lp += tiling->cuts[d][index] * tiling->along[d] / tiling->cuts[d][tiling->count[d]] * regions;
            regions *= tiling->along[d];
        }
    }
    return (uint32_t)((tiling->first_lp + lp / tiling->denominator) % tiling->lps);
}
