/* Chooses the port to draw when the user has not: `out`, unless it stays as it was while the model works on others. */
#ifndef CELLDEVS_OUTPUT_PICTURE_PORT_CHOICE_H
#define CELLDEVS_OUTPUT_PICTURE_PORT_CHOICE_H

#include "celldevs/output/picture/sampler.h"

/* Checkpoints store this. */
typedef struct {
    uint64_t has_first;
    uint64_t first_hashes[CW_MAX_PLANES]; /* of each port at the first sample */
} cw_port_history;

/* All zero has made its choice. */
typedef struct {
    cw_sampler sampler;
    bool is_open; /* `out` has not changed yet */
    cw_port_history history;
} cw_port_choice;

/* Release the sampler even if this fails. */
bool cw_port_choice_start(cw_port_choice *self, const cw_selection *selection, int64_t side, cw_error *error);
/* These two are collective, for a choice that is open. The second follows the last sample, and says what it chose. */
bool cw_port_choice_sample(cw_port_choice *self, cw_world *world, cw_error *error);
bool cw_port_choice_finish(cw_port_choice *self, cw_world *world, uint32_t *port, cw_error *error);

#endif
