/* Finds the imminent among a fixed set of items: the least time, and of those the least index. */
#ifndef KERNEL_SCHEDULER_H
#define KERNEL_SCHEDULER_H

#include "kernel/event.h"

typedef struct {
    uint64_t ns, step_and_index;
} cw_turn;

enum { CW_DEFAULT_TREE_BASE = 2, CW_MOST_TREE_LEVELS = 33, CW_CACHED_TREE_LEVELS = 9 };

typedef struct {
    cw_scheduler_kind kind;
    uint32_t count;
    cw_turn *turns;      /* by index; in a tree, the upper levels follow */
    const cw_turn *root; /* of the tree or the heap */
    union {
        struct {
            uint32_t base, levels;
            size_t level_start[CW_MOST_TREE_LEVELS];
        } tree;
        struct {
            cw_turn *order;
            uint32_t *position;
        } heap;
        struct {
            cw_turn *imminent; /* found by the last scan */
            uint32_t next, count;
        } scan;
    };
} cw_scheduler;

/* Every item starts at the end of time. A base of 0 is the default. */
bool cw_scheduler_init(cw_scheduler *scheduler, cw_scheduler_kind kind, uint32_t tree_base, uint32_t count);
void cw_scheduler_release(cw_scheduler *scheduler);
void cw_scheduler_set(cw_scheduler *scheduler, uint32_t index, cw_time time);
cw_turn cw_scheduler_scan(cw_scheduler *scheduler);

static inline cw_turn cw_scheduler_first(cw_scheduler *scheduler)
{
    return scheduler->root ? *scheduler->root : cw_scheduler_scan(scheduler);
}

/* In a binary tree, the first of the 2^-depth share of the items that holds `index`. It will come first of all some
 * 2^depth turns from now, which leaves time to fetch its memory. NULL if the scheduler cannot tell. */
static inline const cw_turn *cw_scheduler_upcoming(const cw_scheduler *scheduler, uint32_t index, uint32_t depth)
{
    if (scheduler->kind != CW_SCHEDULER_TREE || scheduler->tree.base != 2 || scheduler->tree.levels <= depth)
        return NULL;
    const uint32_t level = scheduler->tree.levels - depth;
    const cw_turn *turn = &scheduler->turns[scheduler->tree.level_start[level] + ((uint64_t)index >> level)];
    return turn->ns < CW_NEVER ? turn : NULL;
}

/* The item's path in the lower levels of a large binary tree; the upper ones stay in the cache. */
static inline void cw_scheduler_prefetch(const cw_scheduler *scheduler, uint32_t index)
{
    for (uint32_t level = 0; level + CW_CACHED_TREE_LEVELS < scheduler->tree.levels; level++)
        __builtin_prefetch(&scheduler->turns[scheduler->tree.level_start[level] + (index >> level)]);
}

static inline cw_time cw_turn_time(cw_turn turn)
{
    return (cw_time){(int64_t)turn.ns, (uint32_t)(turn.step_and_index >> 32)};
}

static inline uint32_t cw_turn_index(cw_turn turn)
{
    return (uint32_t)turn.step_and_index;
}

#endif
