/* What a strategy keeps of a state. That is no field of cw_strategy, whose size plug-ins have compiled in. */
#ifndef STATESAVE_STRATEGIES_H
#define STATESAVE_STRATEGIES_H

#include <cellwarp/statesave.h>

typedef enum __attribute__((packed)) { CW_UNDO_BY_COPY, CW_UNDO_BY_DIFFERENCE, CW_UNDO_BY_REVERSAL } cw_undo_method;

cw_undo_method cw_undo_method_of(const cw_strategy *strategy);

#endif
