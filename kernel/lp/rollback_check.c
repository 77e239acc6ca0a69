#include "kernel/lp/rollback_check.h"

#include "kernel/lp/handler.h"
#include "kernel/lp/marks.h"
#include "kernel/lp/nonspeculative.h"
#include "kernel/lp/reversal.h"
#include "kernel/lp/undo_method.h"

typedef struct {
    cw_state_visitor visitor;
    uint64_t hash;
} state_hasher;

static void hash_region(cw_state_visitor *visitor, void *bytes, size_t size)
{
    state_hasher *hasher = (state_hasher *)visitor;
    hasher->hash = cw_hash_bytes(hasher->hash, bytes, size);
}

static void hash_buffer(cw_state_visitor *visitor, cw_buffer *buffer)
{
    hash_region(visitor, buffer->data, buffer->size);
}

static uint64_t hash_state(cw_object *object)
{
    state_hasher hasher = {{hash_region, hash_buffer}, 0};
    cw_object_visit(object, &hasher.visitor);
    return hasher.hash;
}

static void report(const cw_context *context, const char *finding)
{
    char name[CW_OBJECT_NAME_TEXT], time[CW_TIME_TEXT];
    cw_lp_abandon(context->lp, "rollback check: at %s, %s %s", cw_time_format(context->now.ns, time),
                  cw_object_name(context->object, name), finding);
}

static bool undo_open_frame(const cw_context *context, const cw_stored_event *bag)
{
    cw_history *history = &context->lp->history;
    const size_t words = sizeof(cw_history_frame) / sizeof(uint64_t);
    if (!cw_history_reserve(history, words))
        return false;
    const cw_history_frame *frame = cw_history_close(history, words);
    cw_reverse_frame(context->lp, context->object, context->now, bag, frame);
    const bool restored = cw_history_restore(frame, cw_undo_addition, NULL);
    cw_history_forget(history, frame);
    return restored;
}

#define HIDDEN_STATE                                                                                                   \
    " when the slice was undone and repeated. It depends on something outside its saved state, such as a global or "   \
    "static variable, memory behind a pointer, a clock or rand(); move that into its state or its extent"

void cw_handle_bag_twice(cw_context *context, const cw_stored_event *bag)
{
    cw_object *object = context->object;
    if (cw_never_speculates(context->lp->kernel, object->id)) {
        cw_handle_bag(context, bag);
        return;
    }
    const uint64_t before = hash_state(object);
    context->hashing = true;
    context->effects = 0;
    cw_context rehearsal = *context;
    rehearsal.saving = rehearsal.silent = true;
    object->epoch++;
    cw_handle_undoably(&rehearsal, bag);
    const uint64_t after = hash_state(object);

    const uint64_t reversed = context->lp->statistics.slices_reversed;
    if (!undo_open_frame(context, bag)) {
        cw_abandon(context, "out of memory");
        return;
    }
    if (hash_state(object) != before) {
        report(context,
               context->lp->statistics.slices_reversed != reversed
                   ? "was not returned to its earlier state by its `reverse` function, which must undo every change, "
                     "bit for bit; keep what cannot be computed back with cw_remember or cw_simulator_remember"
                   : "changed state that it had not saved; a veto (needs_save) must hold only where nothing changes");
        return;
    }
    cw_handle_bag(context, bag);
    if (context->effects != rehearsal.effects)
        report(context, "gave different outputs" HIDDEN_STATE);
    else if (hash_state(object) != after)
        report(context, "reached a different state" HIDDEN_STATE);
}
