/* First in, first out: offers its head, and keeps it until the receiver says `done`. */
#include <string.h>

#include "models/atomics/atomics.h"

enum { PORT_IN, PORT_DONE };

/* The waiting values lie one after another in the extent, from `head_at` on. */
typedef struct {
    int64_t preparation, wait;
    size_t head_at;
} queue;

typedef struct {
    cw_value_kind kind;
    uint32_t length;
    double content[];
} item;

static size_t content_size(cw_value_kind kind, uint32_t length)
{
    return kind == CW_BYTES ? length : length * sizeof(double);
}

static size_t item_size(cw_value_kind kind, uint32_t length)
{
    return sizeof(item) + (content_size(kind, length) + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

static item *item_at(const cw_buffer *items, size_t offset)
{
    return (item *)((char *)items->data + offset);
}

static bool configure(void *state, cw_parameters *parameters, cw_error *error)
{
    queue *self = state;
    self->wait = CW_NEVER;
    return cw_parameter_time(parameters, "preparation", true, &self->preparation, error);
}

static int64_t time_advance(const void *state)
{
    return ((const queue *)state)->wait;
}

static void output(cw_simulator *simulator, const void *state)
{
    const item *head = item_at(cw_simulator_extent(simulator), ((const queue *)state)->head_at);
    cw_emit_value(simulator, 0, (cw_value){.kind = head->kind, .length = head->length, .numbers = head->content});
}

static void internal(cw_simulator *simulator, void *state)
{
    (void)simulator;
    ((queue *)state)->wait = CW_NEVER;
}

static void append(cw_simulator *simulator, queue *self, cw_value value)
{
    cw_buffer *items = cw_simulator_extent(simulator);
    const size_t end = items->size;
    if (!cw_buffer_resize(items, end + item_size(value.kind, value.length))) {
        cw_simulator_fail(simulator, "out of memory");
        return;
    }
    item *last = item_at(items, end);
    last->kind = value.kind;
    last->length = value.length;
    if (value.length)
        memcpy(last->content, value.bytes, content_size(value.kind, value.length));
    if (end == 0)
        self->wait = self->preparation;
}

static void remove_head(cw_simulator *simulator, queue *self)
{
    cw_buffer *items = cw_simulator_extent(simulator);
    if (items->size == 0) {
        cw_simulator_fail(simulator, "'done' arrived while the queue was empty; send one for each output");
        return;
    }
    const item *head = item_at(items, self->head_at);
    self->head_at += item_size(head->kind, head->length);
    const size_t left = items->size - self->head_at;
    if (left <= self->head_at) { /* closing the gap only now keeps the cost of a removal constant */
        memmove(items->data, item_at(items, self->head_at), left);
        items->size = left;
        self->head_at = 0;
    }
    self->wait = left ? self->preparation : CW_NEVER;
}

static void external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    queue *self = state;
    if (self->wait != CW_NEVER)
        self->wait -= elapsed;
    for (size_t i = 0; i < count; i++) {
        if (bag[i].port == PORT_IN)
            append(simulator, self, bag[i].value);
        else
            remove_head(simulator, self);
    }
}

static const cw_atomic_type type = {.name = "Queue",
                                    .inputs = CW_NAMES([PORT_IN] = "in", [PORT_DONE] = "done"),
                                    .outputs = CW_NAMES("out"),
                                    .state_size = sizeof(queue),
                                    .time_advance = time_advance,
                                    .output = output,
                                    .internal = internal,
                                    .external = external};

const cw_atomic_binding cw_queue = {.type = &type, .configure = configure};
