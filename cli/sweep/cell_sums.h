/* For each combination, the sums over its members of each cell's last value and of whether it changed. They are added
 * up in the members' order, so that they do not depend on which finished first. Until then a member's map waits in a
 * file beside the journal. Rank 0 alone uses this. */
#ifndef CLI_SWEEP_CELL_SUMS_H
#define CLI_SWEEP_CELL_SUMS_H

#include "cli/sweep/journal.h"
#include "cli/sweep/plan.h"

typedef enum { MAP_MEAN, MAP_PROBABILITY } map_kind;

/* All zero but the first four is empty. */
typedef struct {
    sweep_journal *journal;
    const sweep_plan *plan;
    size_t cells;
    uint64_t combinations; /* that have maps */
    uint64_t first_open;   /* the first combination with members still to add */
    uint64_t waiting_bytes;
    cw_buffer sums, map;
} cell_sums;

/* Before the member goes into the journal. */
bool cell_sums_keep(cell_sums *self, const member_result *result, cw_error *error);
/* Adds up the waiting maps if they take much room. */
bool cell_sums_compact(cell_sums *self, cw_error *error);
/* Whether a crash has lost the map of a member that the journal has. */
bool cell_sums_lack(cell_sums *self, uint64_t member);
/* Once all members have finished: a value for each cell, valid until the next call; `?` where no member had one. */
const double *cell_sums_map(cell_sums *self, uint64_t combination, map_kind kind, cw_error *error);
/* With `removes`, also deletes the files. */
void cell_sums_release(cell_sums *self, bool removes);

#endif
