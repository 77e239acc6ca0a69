/* Promises between neighbours, as in the null messages of Chandy, Misra and Bryant. Under a lookahead, an LP that knows
 * all who can send to it learns from them how far it is safe, and need not wait for a GVT round. A promise follows only
 * work, so none creep through an idle stretch: GVT crosses that. */
#ifndef KERNEL_LP_PROMISE_H
#define KERNEL_LP_PROMISE_H

#include "kernel/lp/lp.h"

/* Before the first run and after each migration, when no message is in flight. If the population does not list them, a
 * protocol that relies on promises takes all LPs for neighbours. */
void cw_find_neighbors(cw_lp *lp);
/* Moves the safe bound up to the least of the promises received. */
void cw_heed_promises(cw_lp *lp);
/* After a burst. */
void cw_make_promises(cw_lp *lp, const cw_burst *burst);

#endif
