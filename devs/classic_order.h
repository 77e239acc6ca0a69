/* What classic CD++'s order takes from the hierarchy of a model: priorities, and links that are not flattened. */
#ifndef DEVS_CLASSIC_ORDER_H
#define DEVS_CLASSIC_ORDER_H

#include "devs/simulation.h"

typedef struct {
    cw_port from, to;
    uint64_t receiver_id;
    size_t written_at;
} cw_classic_link;

typedef struct {
    uint32_t *priorities;   /* by component: an atomic model's place among them all; the least runs first */
    cw_classic_link *links; /* by source, then in the order of the components that they lead to; none to a cell */
    size_t *first_link;     /* by port, and one more */
    const void **inputs;    /* of cw_input_event: by time, then as they were added; NULL-ended */
} cw_classic_order;

/* False when memory runs out. Release it in either case. */
bool cw_classic_order_find(const cw_simulation *simulation, cw_classic_order *order);
void cw_classic_order_release(cw_classic_order *order);

#endif
