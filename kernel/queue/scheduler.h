/* Finds the imminent among a fixed set of items: the least time, and of those the least index. */
#ifndef KERNEL_QUEUE_SCHEDULER_H
#define KERNEL_QUEUE_SCHEDULER_H

#include "kernel/queue/standard_coordinator.h"

enum { CW_DEFAULT_TREE_BASE = 2, CW_MOST_TREE_LEVELS = 33 };

typedef struct {
    cw_scheduler_kind kind;
    uint32_t count;
    cw_queue_key *keys;       /* by index; in a tree, the upper levels follow */
    const cw_queue_key *root; /* of the tree or the heap */
    union {
        struct {
            uint32_t base, levels;
            size_t level_start[CW_MOST_TREE_LEVELS];
        } tree;
        struct {
            cw_queue_key *order;
            uint32_t *position;
        } heap;
        struct {
            cw_queue_key *imminent; /* found by the last scan */
            uint32_t next, count;
        } scan;
        cw_standard_coordinator standard;
    };
} cw_scheduler;

/* The kind is any but the calendar. Every item starts at the end of time. A base of 0 is the default. */
bool cw_scheduler_init(cw_scheduler *scheduler, cw_scheduler_kind kind, uint32_t tree_base, uint32_t count);
void cw_scheduler_release(cw_scheduler *scheduler);
void cw_scheduler_set(cw_scheduler *scheduler, uint32_t index, cw_time time);
/* For the kinds that keep no order. */
cw_queue_key cw_scheduler_search(cw_scheduler *scheduler);

static inline cw_queue_key cw_scheduler_first(cw_scheduler *scheduler)
{
    return scheduler->root ? *scheduler->root : cw_scheduler_search(scheduler);
}

#endif
