/* The ensemble of all atomic models. A part is a run of them in the order of their ids; a member is a component. */
#ifndef DEVS_ATOMICS_H
#define DEVS_ATOMICS_H

#include "devs/simulator.h"

/* By default. It keeps a round in the cache. */
enum { CW_MOST_ATOMICS_PER_NODE = 1024 };

typedef struct cw_atomics cw_atomics;

extern const cw_ensemble_type cw_atomics_type;

/* Its `undivide` frees it. */
cw_atomics *cw_atomics_create(cw_simulation *simulation);
/* NULL on another rank. */
const cw_atomic *cw_atomics_find(const cw_atomics *atomics, cw_component component);

#endif
