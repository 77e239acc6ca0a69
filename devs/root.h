#ifndef DEVS_ROOT_H
#define DEVS_ROOT_H

#include "devs/ensemble.h"

/* One node on LP 0, which feeds the input events and records the outputs. Its `self` is the simulation. */
extern const cw_ensemble_type cw_root_type;

#endif
