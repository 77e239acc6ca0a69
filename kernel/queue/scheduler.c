#include "kernel/queue/scheduler.h"

#include <stdlib.h>

static cw_queue_key *allocate_keys(size_t count)
{
    const size_t lines = count * sizeof(cw_queue_key) / CW_CACHE_LINE + 1;
    cw_queue_key *keys = aligned_alloc(CW_CACHE_LINE, lines * CW_CACHE_LINE);
    for (size_t i = 0; keys && i < count; i++)
        keys[i] = cw_key_of(CW_END_OF_TIME, (uint32_t)i);
    return keys;
}

/* The processor cannot guess which is earlier, so that must not be a branch. Ties are rare or else the rule. */
static inline cw_queue_key least_key(cw_queue_key a, cw_queue_key b)
{
    if (__builtin_expect(a.ns == b.ns, 0))
        return (cw_queue_key){a.ns, b.step_and_index < a.step_and_index ? b.step_and_index : a.step_and_index};
    const uint64_t take_b = -(uint64_t)(b.ns < a.ns);
    return (cw_queue_key){b.ns < a.ns ? b.ns : a.ns,
                          a.step_and_index ^ ((a.step_and_index ^ b.step_and_index) & take_b)};
}

/* ---- minSelTree: a complete tree whose inner nodes hold the least key below them ---- */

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
    scheduler->keys = allocate_keys(total + 1);
    if (!scheduler->keys)
        return false;
    /* Even with nothing to run, the root must name an item that exists. */
    for (size_t node = scheduler->count; node <= total; node++)
        scheduler->keys[node] = cw_key_of(CW_END_OF_TIME, 0);
    scheduler->root = scheduler->keys + total;
    return true;
}

static inline void tree_set(cw_scheduler *scheduler, size_t index, cw_queue_key key, bool sooner, uint32_t base)
{
    cw_queue_key *keys = scheduler->keys;
    const size_t *start = scheduler->tree.level_start, *top = start + scheduler->tree.levels;
    if (sooner) {
        for (; start < top && cw_key_precedes(key, keys[start[1] + index / base]); start++)
            keys[start[1] + (index /= base)] = key;
        return;
    }
    /* A level starts at a multiple of the base, so in a binary tree a sibling is one bit away. */
    for (size_t node = index; start++ < top;) {
        if (base == 2)
            key = least_key(key, keys[node ^ 1]);
        for (size_t sibling = 0; base > 2 && sibling < base; sibling++)
            key = least_key(key, keys[node - node % base + sibling]);
        node = *start + (index /= base);
        keys[node] = key;
    }
}

static __attribute__((noinline)) void wide_tree_set(cw_scheduler *scheduler, size_t index, cw_queue_key key,
                                                    bool sooner)
{
    tree_set(scheduler, index, key, sooner, scheduler->tree.base);
}

/* ---- Heap, with each item's position in it ---- */

static bool heap_init(cw_scheduler *scheduler)
{
    scheduler->keys = allocate_keys(scheduler->count);
    scheduler->root = scheduler->heap.order = allocate_keys(scheduler->count);
    scheduler->heap.position = calloc(scheduler->count, sizeof *scheduler->heap.position);
    for (uint32_t i = 0; scheduler->heap.position && i < scheduler->count; i++)
        scheduler->heap.position[i] = i;
    return scheduler->keys && scheduler->heap.order && scheduler->heap.position;
}

static void heap_place(cw_scheduler *scheduler, size_t position, cw_queue_key key)
{
    scheduler->heap.order[position] = key;
    scheduler->heap.position[cw_key_index(key)] = (uint32_t)position;
}

static __attribute__((noinline)) void heap_set(cw_scheduler *scheduler, uint32_t index, cw_queue_key key)
{
    const cw_queue_key *order = scheduler->heap.order;
    size_t hole = scheduler->heap.position[index];
    for (; hole && cw_key_precedes(key, order[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap_place(scheduler, hole, order[(hole - 1) / 2]);
    for (size_t child = 2 * hole + 1; child < scheduler->count; child = 2 * hole + 1) {
        child += child + 1 < scheduler->count && cw_key_precedes(order[child + 1], order[child]);
        if (cw_key_precedes(key, order[child]))
            break;
        heap_place(scheduler, hole, order[child]);
        hole = child;
    }
    heap_place(scheduler, hole, key);
}

/* ---- Scan: asks every item once for each time stamp ---- */

static bool scan_init(cw_scheduler *scheduler)
{
    scheduler->keys = allocate_keys(scheduler->count);
    scheduler->scan.imminent = allocate_keys(scheduler->count);
    return scheduler->keys && scheduler->scan.imminent;
}

static void scan_set(cw_scheduler *scheduler, cw_queue_key key)
{
    if (!cw_time_before(cw_key_time(scheduler->scan.imminent[0]), cw_key_time(key)))
        scheduler->scan.count = 0;
}

static cw_queue_key scan(cw_scheduler *scheduler)
{
    cw_queue_key *imminent = scheduler->scan.imminent;
    for (; scheduler->scan.next < scheduler->scan.count; scheduler->scan.next++)
        if (cw_same_key(scheduler->keys[cw_key_index(imminent[scheduler->scan.next])], imminent[scheduler->scan.next]))
            return imminent[scheduler->scan.next];
    uint32_t count = 0;
    cw_time least_time = cw_key_time(scheduler->keys[0]);
    for (uint32_t i = 0; i < scheduler->count; i++) {
        const cw_time time = cw_key_time(scheduler->keys[i]);
        if (cw_time_before(least_time, time))
            continue;
        count = cw_time_before(time, least_time) ? 0 : count;
        least_time = time;
        imminent[count++] = scheduler->keys[i];
    }
    scheduler->scan.next = 0;
    scheduler->scan.count = count;
    return imminent[0];
}

cw_queue_key cw_scheduler_search(cw_scheduler *scheduler)
{
    return scheduler->kind == CW_SCHEDULER_SCAN ? scan(scheduler) : cw_standard_first(&scheduler->standard);
}

bool cw_scheduler_init(cw_scheduler *scheduler, cw_scheduler_kind kind, uint32_t tree_base, uint32_t count)
{
    *scheduler = (cw_scheduler){.kind = kind, .count = count ? count : 1};
    if (kind == CW_SCHEDULER_TREE)
        return tree_init(scheduler, tree_base ? tree_base : CW_DEFAULT_TREE_BASE);
    if (kind == CW_SCHEDULER_STANDARD)
        return (scheduler->keys = allocate_keys(scheduler->count)) &&
               cw_standard_init(&scheduler->standard, scheduler->keys, scheduler->count);
    return kind == CW_SCHEDULER_HEAP ? heap_init(scheduler) : scan_init(scheduler);
}

void cw_scheduler_release(cw_scheduler *scheduler)
{
    free(scheduler->keys);
    if (scheduler->kind == CW_SCHEDULER_HEAP) {
        free(scheduler->heap.order);
        free(scheduler->heap.position);
    } else if (scheduler->kind == CW_SCHEDULER_SCAN) {
        free(scheduler->scan.imminent);
    } else if (scheduler->kind == CW_SCHEDULER_STANDARD) {
        free(scheduler->standard.simulators);
    }
}

void cw_scheduler_set(cw_scheduler *scheduler, uint32_t index, cw_time time)
{
    const cw_queue_key key = cw_key_of(time, index), before = scheduler->keys[index];
    if (cw_same_key(key, before))
        return;
    scheduler->keys[index] = key;
    if (scheduler->kind == CW_SCHEDULER_HEAP)
        heap_set(scheduler, index, key);
    else if (scheduler->kind == CW_SCHEDULER_SCAN)
        scan_set(scheduler, key);
    else if (scheduler->kind == CW_SCHEDULER_STANDARD)
        cw_standard_notice(&scheduler->standard, key);
    else if (scheduler->tree.base == CW_DEFAULT_TREE_BASE) /* as a constant, it unrolls and needs no division */
        tree_set(scheduler, index, key, cw_key_precedes(key, before), CW_DEFAULT_TREE_BASE);
    else
        wide_tree_set(scheduler, index, key, cw_key_precedes(key, before));
}
