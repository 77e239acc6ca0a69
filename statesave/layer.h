/* What this layer offers those above it in the library, beyond <cellwarp/statesave.h>. */
#ifndef STATESAVE_LAYER_H
#define STATESAVE_LAYER_H

#include "statesave/buffer.h"
#include "statesave/delta.h"
#include "statesave/history.h"
#include "statesave/pool.h"
#include "statesave/strategies.h"

#endif
