#include "kernel/commit/critical_path.h"

#include <stdlib.h>

#include "kernel/commit/journal.h"
#include "kernel/lp/slice_log.h"

/* The earliest that an object's slices so far can have ended, in units of work from the start. */
typedef struct {
    uint64_t all, unconfined;
    cw_buffer by_site;
    uint64_t work;
} endings;

struct cw_path_finder {
    const cw_population *population;
    cw_critical_path found;
    cw_id_map objects;     /* their endings */
    cw_event_heap awaited; /* the events that have yet to be handled; an item is when its sender ended */
    cw_pool pool;
    const cw_overlap *overlap; /* the last one used */
    cw_buffer distances;       /* at which its sites meet */
    cw_queue_key key;
    cw_buffer latest; /* the last cw_logged_slice of that key so far */
};

static uint64_t later_of(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static endings *endings_of(cw_path_finder *finder, cw_object_id id)
{
    cw_id_slot *slot = cw_id_map_claim(&finder->objects, id);
    if (slot && !slot->pointer)
        slot->pointer = calloc(1, sizeof(endings));
    return slot ? slot->pointer : NULL;
}

static bool list_distances(cw_path_finder *finder, const cw_overlap *overlap)
{
    bool ok = true;
    finder->distances.size = overlap == finder->overlap ? finder->distances.size : 0;
    for (uint32_t apart = 0; ok && overlap != finder->overlap && apart <= overlap->reach; apart++)
        ok = !overlap->meets[apart] || cw_buffer_append(&finder->distances, &apart, sizeof apart);
    finder->overlap = overlap;
    return ok;
}

/* Makes the slice the latest at its site, and moves `*ending` past those that it meets. */
static bool follow_at_site(cw_path_finder *finder, endings *object, const cw_logged_slice *slice, uint64_t *ending)
{
    const cw_overlap *overlap = finder->population->overlap(finder->population->user, cw_key_index(finder->key));
    const size_t needed = ((size_t)slice->site + overlap->reach + 1) * sizeof(uint64_t);
    if (!list_distances(finder, overlap) || !cw_buffer_resize(&object->by_site, later_of(needed, object->by_site.size)))
        return false;
    uint64_t *here = (uint64_t *)object->by_site.data + slice->site;
    const uint32_t *distances = finder->distances.data;
    for (size_t i = 0; i < CW_COUNT(finder->distances, uint32_t); i++) {
        const uint64_t before = distances[i] <= slice->site ? *(here - distances[i]) : 0;
        *ending = later_of(*ending, later_of(before, here[distances[i]]) + slice->work);
    }
    *here = *ending;
    return true;
}

/* Earlier events were obsolete, and never ran. */
static uint64_t take_senders(cw_path_finder *finder)
{
    uint64_t ending = 0;
    for (const cw_queue_entry *first;
         (first = cw_heap_first(&finder->awaited)) && !cw_key_precedes(finder->key, first->key);
         cw_heap_pop(&finder->awaited))
        ending = cw_same_key(first->key, finder->key) ? later_of(ending, (uintptr_t)first->item) : ending;
    return ending;
}

static bool add_slice(cw_path_finder *finder, const cw_logged_slice *slice, size_t sent)
{
    endings *object = endings_of(finder, cw_key_index(finder->key));
    if (!object)
        return false;
    uint64_t ending =
        later_of(take_senders(finder), slice->site == CW_ANYWHERE ? object->all : object->unconfined) + slice->work;
    bool ok = slice->site >= CW_NOWHERE || follow_at_site(finder, object, slice, &ending);
    object->all = later_of(object->all, ending);
    object->unconfined = slice->site == CW_ANYWHERE ? ending : object->unconfined;
    object->work += slice->work;
    cw_critical_path *found = &finder->found;
    *found = (cw_critical_path){found->work + slice->work, later_of(found->length, ending),
                                later_of(found->heaviest, object->work)};
    for (size_t i = 0; ok && i < sent; i++)
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the heap's items are pointers
        ok = cw_heap_push(&finder->awaited, &finder->pool, slice->sent[i], (void *)(uintptr_t)ending);
    return ok;
}

static bool add_latest(cw_path_finder *finder)
{
    const cw_logged_slice *slice = finder->latest.data;
    const size_t size = finder->latest.size;
    finder->latest.size = 0;
    return !size || !slice->work || add_slice(finder, slice, (size - sizeof *slice) / sizeof *slice->sent);
}

static bool take_record(void *user, cw_time time, uint64_t object, const void *data, size_t size, cw_error *error)
{
    cw_path_finder *finder = user;
    const cw_queue_key key = cw_key_of(time, (uint32_t)object);
    if (!cw_same_key(key, finder->key) && !add_latest(finder))
        return cw_error_set(error, "out of memory");
    const cw_logged_slice *kept = finder->latest.data, *given = data;
    if (finder->latest.size && kept->serial > given->serial)
        return true;
    finder->key = key;
    finder->latest.size = 0;
    return cw_buffer_append(&finder->latest, data, size) || cw_error_set(error, "out of memory");
}

bool cw_extend_critical_path(cw_kernel *kernel, cw_time before, cw_error *error)
{
    if (!kernel->path_finder && (kernel->path_finder = calloc(1, sizeof *kernel->path_finder)))
        kernel->path_finder->population = &kernel->population;
    cw_path_finder *finder = kernel->path_finder;
    const cw_kernel_options taker = {.user = finder, .on_record = take_record};
    return cw_world_agree(kernel->world, finder || cw_error_set(error, "out of memory"), error) && finder &&
           cw_journal_release(&kernel->slice_log, kernel->world, &taker, before, error) &&
           cw_world_agree(kernel->world, add_latest(finder) || cw_error_set(error, "out of memory"), error);
}

cw_critical_path cw_kernel_critical_path(cw_kernel *kernel)
{
    cw_critical_path found = kernel->path_finder ? kernel->path_finder->found : (cw_critical_path){0};
    cw_world_broadcast(kernel->world, &found, sizeof found);
    return found;
}

void cw_release_critical_path(cw_kernel *kernel)
{
    cw_path_finder *finder = kernel->path_finder;
    if (finder) {
        for (uint32_t i = 0; i < finder->objects.capacity; i++) {
            endings *object = finder->objects.slots[i].pointer;
            if (object)
                cw_buffer_release(&object->by_site);
            free(object);
        }
        cw_id_map_release(&finder->objects);
        cw_buffer_release(&finder->distances);
        cw_pool_release(&finder->pool);
        cw_buffer_release(&finder->latest);
    }
    free(finder);
    cw_buffer_release(&kernel->slice_log.records);
    cw_buffer_release(&kernel->slice_log.runs);
}
