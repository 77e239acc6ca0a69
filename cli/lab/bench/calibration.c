#include "cli/lab/bench/calibration.h"

#include <stdint.h>

#include "kernel/instruments.h"

enum { CELLS = 1 << 15, PASSES = 100, SEARCHES = 1000 };

/* A simulation's two kinds of work: sweeps over arrays, and unpredictable descents of a tree. The accesses are
 * volatile, so that the compiler and its flags have little say. */
double calibration_seconds(void)
{
    volatile uint64_t cells[CELLS];
    uint64_t key = 1;
    for (uint32_t i = 0; i < CELLS; i++)
        cells[i] = key = key * UINT64_C(6364136223846793005) + 1;
    const double began = cw_wall_clock();
    for (uint32_t pass = 0; pass < PASSES; pass++) {
        for (uint32_t i = 0; i + 3 < CELLS; i++)
            cells[i] = cells[i + 1] + (cells[i + 2] ^ cells[i + 3] >> 7);
        for (uint32_t search = 0; search < SEARCHES; search++)
            for (uint32_t node = 1; node < CELLS; node = 2 * node + (uint32_t)(key >> 63))
                key += cells[node];
    }
    return cw_wall_clock() - began;
}
