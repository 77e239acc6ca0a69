/* Shrinks the copies in an undo log to the bytes in which they differ from what has replaced them. */
#ifndef STATESAVE_DELTA_H
#define STATESAVE_DELTA_H

#include "statesave/history.h"

/* All zero is ready for use. */
typedef struct {
    cw_buffer entries, differences;
} cw_delta_scratch;

/* Rewrites the open frame, once its changes have been made. It can then be restored only over the very state that they
 * left. `*spared` is the bytes of state that it no longer holds. False, with the frame as it was, when memory runs out.
 */
bool cw_delta_compress(cw_history *history, cw_delta_scratch *scratch, uint64_t *spared);
void cw_delta_release(cw_delta_scratch *scratch);

#endif
