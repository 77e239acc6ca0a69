/* Classic CD++'s order of simultaneous events, for a node that holds all the atomic models and never speculates.
 *
 * Input events come first, one by one. Then one imminent model runs in each round. Messages follow the links as they
 * were written, a level at a time, and each causes an external transition of its own. Only those for cells take the
 * flattened routes. */
#ifndef DEVS_CLASSIC_COORDINATOR_H
#define DEVS_CLASSIC_COORDINATOR_H

#include "devs/simulator.h"

typedef struct cw_classic_coordinator cw_classic_coordinator;

/* `receivers` is by port. NULL when memory runs out. */
cw_classic_coordinator *cw_classic_create(const cw_simulation *simulation, cw_atomic *atomics, uint32_t count,
                                          const cw_receiver *receivers);
void cw_classic_destroy(cw_classic_coordinator *self);

void cw_classic_start(cw_classic_coordinator *self, cw_node *node);
void cw_classic_collect(cw_classic_coordinator *self, cw_node *node);
/* For what cells have sent. */
void cw_classic_receive(cw_classic_coordinator *self, cw_node *node, const cw_mailbag *mail);

#endif
