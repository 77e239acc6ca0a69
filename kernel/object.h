/* A simulation object, and the slices that it has run and may have to undo. */
#ifndef KERNEL_OBJECT_H
#define KERNEL_OBJECT_H

#include "kernel/event_queue.h"
#include "statesave/history.h"

typedef struct cw_slice cw_slice;
struct cw_slice {
    cw_time time;
    cw_slice *earlier, *later;
    cw_letter *bag;
    cw_letter *sent_local;  /* owned by their receivers, so not to be followed once the slice has committed */
    cw_letter *sent_remote; /* copies, kept to make antimessages from */
    void *records;
    size_t record_bytes;
    uint64_t history_position; /* before the slice */
    uint64_t work;
    uint64_t bag_bytes;
    uint32_t bag_count;
    bool restore_point;
};

typedef struct cw_object cw_object;
struct cw_object {
    cw_event_queue pending;
    cw_time last_run;    /* of the newest slice that can be undone; else time zero, which no event bears */
    cw_letter *doubtful; /* lazy cancellation: sent by undone slices and not yet confirmed, earliest first */
    uint32_t index;      /* within the LP */
    cw_object_id id;
    const cw_object_type *type;
    void *user;

    /* Slices before `uncommitted` are kept only to coast forward through. */
    cw_slice *oldest, *uncommitted, *newest;
    cw_object *next_with_slices;
    bool listed;
    cw_history history;
    uint64_t epoch, saved_epoch, extent_saved_epoch;
    cw_saving saving;
    cw_save_profile profile;

    cw_buffer extent;
    _Alignas(16) unsigned char state[];
};

static inline cw_time cw_object_next_time(const cw_object *object)
{
    const cw_time first = cw_queue_first_time(&object->pending);
    return object->doubtful ? cw_time_least(first, cw_sent_at(&object->doubtful->envelope)) : first;
}

/* Shows a visitor all of the object's state. */
static inline void cw_object_visit(cw_object *object, cw_state_visitor *visitor)
{
    visitor->region(visitor, object->state, object->type->state_size);
    visitor->buffer(visitor, &object->extent);
    if (object->type->visit)
        object->type->visit(object->user, visitor);
}

#endif
