/* Hu and Zeigler's baseline. In each cycle the coordinator sends four requests to every simulator, imminent or not: for
 * its next time, to compute its output, to send it, and to apply its transition. A cycle is one time stamp. */
#ifndef KERNEL_QUEUE_STANDARD_COORDINATOR_H
#define KERNEL_QUEUE_STANDARD_COORDINATOR_H

#include "kernel/queue/key.h"

typedef struct cw_polled_simulator cw_polled_simulator;

typedef struct {
    cw_polled_simulator *simulators;
    uint32_t count; /* that are asked: at first all, and at least 1 */
    uint32_t turn;  /* of the last request; the cycle is over when it reaches `count` */
    cw_time now;
    uint64_t requests;
} cw_standard_coordinator;

/* Simulator i reads its next time from keys[i]. False when memory runs out. */
bool cw_standard_init(cw_standard_coordinator *coordinator, const cw_queue_key *keys, uint32_t capacity);
/* A simulator's next time has changed to this. */
void cw_standard_notice(cw_standard_coordinator *coordinator, cw_queue_key key);
/* The simulator whose transition is due, going on with the cycle or beginning the next. */
cw_queue_key cw_standard_first(cw_standard_coordinator *coordinator);

#endif
