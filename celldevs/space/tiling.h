/* The grid of blocks of a space, and their LPs. Blocks are numbered row-major. */
#ifndef CELLDEVS_SPACE_TILING_H
#define CELLDEVS_SPACE_TILING_H

#include "celldevs/space/setup.h"
#include "devs/layer.h"

typedef enum {
    CW_DEAL_BY_TABLE,   /* as a partition file says */
    CW_DEAL_REGIONS,    /* one box of blocks for each LP */
    CW_DEAL_IN_TURN,    /* one by one, each row shifted so that no column falls to one LP */
    CW_DEAL_ON_LATTICE, /* a step along a dimension moves a fixed number of LPs on */
} cw_dealing;

typedef struct {
    uint32_t dimensions;
    uint32_t count[CW_MAX_DIMENSIONS], total;
    int64_t *cuts[CW_MAX_DIMENSIONS]; /* where each block starts, and then the size */
    int64_t largest[CW_MAX_DIMENSIONS], smallest[CW_MAX_DIMENSIONS];
    cw_dealing dealing;
    uint32_t lps, first_lp;
    int64_t along[CW_MAX_DIMENSIONS]; /* regions, or the steps of the lattice */
    int64_t denominator;              /* of those steps */
    uint32_t *table;                  /* by block */
} cw_tiling;

void cw_tiling_release(cw_tiling *tiling);
/* Which block, along one dimension, holds the coordinate. */
uint32_t cw_tiling_find(const cw_tiling *tiling, uint32_t dimension, int64_t coordinate);
uint32_t cw_tiling_block_at(const cw_tiling *tiling, const int64_t *position);
/* The LP that a block starts on. */
uint32_t cw_tiling_lp(const cw_tiling *tiling, uint32_t block);
cw_box cw_tiling_box(const cw_tiling *tiling, uint32_t block);

#endif
