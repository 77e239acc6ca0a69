/* Keeping other blocks' halos up to date. An output goes to them when it is scheduled, stamped with the time it is due,
 * so it usually arrives well before it is needed. */
#ifndef CELLDEVS_SPACE_HALO_H
#define CELLDEVS_SPACE_HALO_H

#include "celldevs/space/pass.h"

/* Sends a run of cells in one row to every halo that shows any of them. With no values, it retracts them. */
void cw_update_halos(cw_pass *pass, int64_t delay, uint32_t port, size_t place, size_t count, const double *values);

/* The same for the new number of one inertial cell with one port, in events of their own. With `retracted_delay`, the
 * output that was due then is retracted. */
void cw_update_halos_of_one(cw_pass *pass, size_t place, int64_t retracted_delay, int64_t delay, double value);

static inline bool cw_may_be_in_halo(const cw_pass *pass, size_t place)
{
    return !cw_has(pass->space->layout.core, place);
}

/* Puts those of the cells that may be in a halo into the pass's `listed_words`, and returns how many words that is. */
size_t cw_list_edge_words(cw_pass *pass, const uint64_t *cells);
/* As cw_update_halos, for the cells of several words. `word_stride` leads from the values of one word to those of the
 * next. */
void cw_update_halos_by_words(cw_pass *pass, int64_t delay, uint32_t port, const cw_masked_word *words, size_t count,
                              const double *values, size_t word_stride);

#endif
