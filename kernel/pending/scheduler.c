#include "kernel/pending/scheduler.h"

#include <stdlib.h>

static cw_turn *allocate_turns(size_t count)
{
    const size_t lines = count * sizeof(cw_turn) / CW_CACHE_LINE + 1;
    cw_turn *turns = aligned_alloc(CW_CACHE_LINE, lines * CW_CACHE_LINE);
    for (size_t i = 0; turns && i < count; i++)
        turns[i] = cw_turn_of(CW_END_OF_TIME, (uint32_t)i);
    return turns;
}

/* The processor cannot guess which is earlier, so that must not be a branch. Ties are rare or else the rule. */
static inline cw_turn least_turn(cw_turn a, cw_turn b)
{
    if (__builtin_expect(a.ns == b.ns, 0))
        return (cw_turn){a.ns, b.step_and_index < a.step_and_index ? b.step_and_index : a.step_and_index};
    const uint64_t take_b = -(uint64_t)(b.ns < a.ns);
    return (cw_turn){b.ns < a.ns ? b.ns : a.ns, a.step_and_index ^ ((a.step_and_index ^ b.step_and_index) & take_b)};
}

/* ---- minSelTree: a complete tree whose inner nodes hold the least turn below them ---- */

static bool tree_init(cw_scheduler *scheduler, uint32_t base)
{
    size_t total = 0;
    /* Levels are padded to the base, so one beyond the count would only cost memory and time. */
    base = base > scheduler->count && scheduler->count > 1 ? scheduler->count : base;
    scheduler->tree.base = base;
    for (size_t width = scheduler->count; width > 1; width = (width + base - 1) / base) {
        scheduler->tree.level_start[scheduler->tree.levels++] = total;
        total += (width + base - 1) / base * base;
    }
    scheduler->tree.level_start[scheduler->tree.levels] = total;
    scheduler->turns = allocate_turns(total + 1);
    if (!scheduler->turns)
        return false;
    /* Even with nothing to run, the root must name an item that exists. */
    for (size_t node = scheduler->count; node <= total; node++)
        scheduler->turns[node] = cw_turn_of(CW_END_OF_TIME, 0);
    scheduler->root = scheduler->turns + total;
    return true;
}

static inline void tree_set(cw_scheduler *scheduler, size_t index, cw_turn turn, bool sooner, uint32_t base)
{
    cw_turn *turns = scheduler->turns;
    const size_t *start = scheduler->tree.level_start, *top = start + scheduler->tree.levels;
    if (sooner) {
        for (; start < top && cw_turn_precedes(turn, turns[start[1] + index / base]); start++)
            turns[start[1] + (index /= base)] = turn;
        return;
    }
    /* A level starts at a multiple of the base, so in a binary tree a sibling is one bit away. */
    for (size_t node = index; start++ < top;) {
        if (base == 2)
            turn = least_turn(turn, turns[node ^ 1]);
        for (size_t sibling = 0; base > 2 && sibling < base; sibling++)
            turn = least_turn(turn, turns[node - node % base + sibling]);
        node = *start + (index /= base);
        turns[node] = turn;
    }
}

static __attribute__((noinline)) void wide_tree_set(cw_scheduler *scheduler, size_t index, cw_turn turn, bool sooner)
{
    tree_set(scheduler, index, turn, sooner, scheduler->tree.base);
}

/* ---- Heap, with each item's position in it ---- */

static bool heap_init(cw_scheduler *scheduler)
{
    scheduler->turns = allocate_turns(scheduler->count);
    scheduler->root = scheduler->heap.order = allocate_turns(scheduler->count);
    scheduler->heap.position = calloc(scheduler->count, sizeof *scheduler->heap.position);
    for (uint32_t i = 0; scheduler->heap.position && i < scheduler->count; i++)
        scheduler->heap.position[i] = i;
    return scheduler->turns && scheduler->heap.order && scheduler->heap.position;
}

static void heap_place(cw_scheduler *scheduler, size_t position, cw_turn turn)
{
    scheduler->heap.order[position] = turn;
    scheduler->heap.position[cw_turn_index(turn)] = (uint32_t)position;
}

static __attribute__((noinline)) void heap_set(cw_scheduler *scheduler, uint32_t index, cw_turn turn)
{
    const cw_turn *order = scheduler->heap.order;
    size_t hole = scheduler->heap.position[index];
    for (; hole && cw_turn_precedes(turn, order[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap_place(scheduler, hole, order[(hole - 1) / 2]);
    for (size_t child = 2 * hole + 1; child < scheduler->count; child = 2 * hole + 1) {
        child += child + 1 < scheduler->count && cw_turn_precedes(order[child + 1], order[child]);
        if (cw_turn_precedes(turn, order[child]))
            break;
        heap_place(scheduler, hole, order[child]);
        hole = child;
    }
    heap_place(scheduler, hole, turn);
}

/* ---- Scan: asks every item once for each time stamp ---- */

static bool scan_init(cw_scheduler *scheduler)
{
    scheduler->turns = allocate_turns(scheduler->count);
    scheduler->scan.imminent = allocate_turns(scheduler->count);
    return scheduler->turns && scheduler->scan.imminent;
}

static void scan_set(cw_scheduler *scheduler, cw_turn turn)
{
    if (!cw_time_before(cw_turn_time(scheduler->scan.imminent[0]), cw_turn_time(turn)))
        scheduler->scan.count = 0;
}

cw_turn cw_scheduler_scan(cw_scheduler *scheduler)
{
    cw_turn *imminent = scheduler->scan.imminent;
    for (; scheduler->scan.next < scheduler->scan.count; scheduler->scan.next++)
        if (cw_same_turn(scheduler->turns[cw_turn_index(imminent[scheduler->scan.next])],
                         imminent[scheduler->scan.next]))
            return imminent[scheduler->scan.next];
    uint32_t count = 0;
    cw_time least_time = cw_turn_time(scheduler->turns[0]);
    for (uint32_t i = 0; i < scheduler->count; i++) {
        const cw_time time = cw_turn_time(scheduler->turns[i]);
        if (cw_time_before(least_time, time))
            continue;
        count = cw_time_before(time, least_time) ? 0 : count;
        least_time = time;
        imminent[count++] = scheduler->turns[i];
    }
    scheduler->scan.next = 0;
    scheduler->scan.count = count;
    return imminent[0];
}

bool cw_scheduler_init(cw_scheduler *scheduler, cw_scheduler_kind kind, uint32_t tree_base, uint32_t count)
{
    *scheduler = (cw_scheduler){.kind = kind, .count = count ? count : 1};
    if (kind == CW_SCHEDULER_TREE)
        return tree_init(scheduler, tree_base ? tree_base : CW_DEFAULT_TREE_BASE);
    return kind == CW_SCHEDULER_HEAP ? heap_init(scheduler) : scan_init(scheduler);
}

void cw_scheduler_release(cw_scheduler *scheduler)
{
    free(scheduler->turns);
    if (scheduler->kind == CW_SCHEDULER_HEAP) {
        free(scheduler->heap.order);
        free(scheduler->heap.position);
    } else if (scheduler->kind == CW_SCHEDULER_SCAN) {
        free(scheduler->scan.imminent);
    }
}

void cw_scheduler_set(cw_scheduler *scheduler, uint32_t index, cw_time time)
{
    const cw_turn turn = cw_turn_of(time, index), before = scheduler->turns[index];
    if (cw_same_turn(turn, before))
        return;
    scheduler->turns[index] = turn;
    if (scheduler->kind == CW_SCHEDULER_HEAP)
        heap_set(scheduler, index, turn);
    else if (scheduler->kind == CW_SCHEDULER_SCAN)
        scan_set(scheduler, turn);
    else if (scheduler->tree.base == CW_DEFAULT_TREE_BASE) /* as a constant, it unrolls and needs no division */
        tree_set(scheduler, index, turn, cw_turn_precedes(turn, before), CW_DEFAULT_TREE_BASE);
    else
        wide_tree_set(scheduler, index, turn, cw_turn_precedes(turn, before));
}
