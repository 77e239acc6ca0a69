/* A simulation object, and the slices that it has run and may have to undo. */
#ifndef KERNEL_LP_OBJECT_H
#define KERNEL_LP_OBJECT_H

#include <stdio.h>

#include "kernel/lp/site.h"
#include "kernel/queue/event.h"
#include "statesave/layer.h"

typedef struct cw_object cw_object;

typedef struct {
    size_t size;
    unsigned char bytes[];
} cw_held_records;

/* A checkpoint interval is a slice with a restore point before it, and the object's further slices up to the next such.
 * It is freed when its last slice commits, because until then a rollback may coast forward through it. The object is
 * not told, so a link to a slice is good only while that slice's time can be undone or its interval is open. */
typedef struct cw_slice cw_slice;
struct cw_slice {
    cw_history_frame history;          /* what it saved, after a mark for each timer of its bag */
    cw_slice *next_run, *previous_run; /* among the LP's uncommitted slices */
    cw_time time;
    cw_stored_event *bag;
    cw_stored_event *sent_remote; /* copies, kept to make antimessages from */
    cw_stored_event *sent_local;  /* owned by their receivers, so not to be followed once the slice has committed */
    cw_held_records *records;
    cw_object *object;
    cw_slice *later; /* of that object; set only to coast forward */
    uint32_t work, timers;
    bool speculative : 1; /* it was not safe when it ran */
    bool worked : 1;      /* see cw_work */
    bool begins_interval : 1, ends_interval : 1, committed : 1;
    /* A straggler looks through these three alone. */
    cw_site site;
    cw_slice *earlier; /* of that object, by time */
    cw_time earlier_time;
};

struct cw_object {
    const cw_object_type *type;
    void *user;
    cw_object_id id;
    uint32_t index;        /* among its LP's objects */
    uint64_t recent_work;  /* since the load was last balanced */
    cw_stored_event *lazy; /* awaiting lazy cancellation: sent by undone slices and not again yet, earliest first */
    cw_slice *newest;
    cw_time last_run;        /* of `newest`; at first time zero, which no event bears */
    cw_save_profile profile; /* `slices_since_restore_point` is 0 unless an interval is open */
    cw_saving saving;
    uint64_t epoch, saved_epoch, extent_saved_epoch;
    cw_buffer extent;
    cw_undo_method undo_method; /* of its strategy */
    bool is_plain;              /* its slices need nothing but the handler and saved copies */
    _Alignas(16) unsigned char state[];
};

static inline size_t cw_held_record_bytes(const cw_held_records *records)
{
    return records ? sizeof *records + records->size : 0;
}

static inline size_t cw_slice_bytes(const cw_slice *slice)
{
    return sizeof *slice + cw_frame_bytes(&slice->history);
}

enum { CW_OBJECT_NAME_TEXT = 512 };

/* For a message. Returns `name`. */
static inline const char *cw_object_name(const cw_object *object, char name[CW_OBJECT_NAME_TEXT])
{
    if (object->type->describe)
        object->type->describe(object->user, name, CW_OBJECT_NAME_TEXT);
    else
        snprintf(name, CW_OBJECT_NAME_TEXT, "object %u (%s)", object->id,
                 object->type->name ? object->type->name : "unnamed");
    return name;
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
