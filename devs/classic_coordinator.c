#include "devs/classic_coordinator.h"

#include <stdlib.h>

#include "devs/classic_order.h"

struct cw_classic_coordinator {
    cw_classic_order order;
    cw_atomic *atomics;
    uint32_t count;
    const cw_receiver *receivers;
    /* A tournament tree: the root is at 1 and holds the next to run, and the leaves are in order of priority. */
    cw_atomic **agenda;
    size_t leaves;
    const void **next_input;
    cw_buffer timers; /* the times of those on their way, the latest first */
    cw_turn turn;
    cw_buffer arriving; /* the messages of one hop; `turn` gathers those of the next */
};

cw_classic_coordinator *cw_classic_create(const cw_simulation *simulation, cw_atomic *atomics, uint32_t count,
                                          const cw_receiver *receivers)
{
    cw_classic_coordinator *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (cw_classic_coordinator){.atomics = atomics, .count = count, .receivers = receivers, .leaves = 1};
    while (self->leaves < count)
        self->leaves *= 2;
    self->agenda = calloc(2 * self->leaves, sizeof *self->agenda);
    if (!self->agenda || !cw_classic_order_find(simulation, &self->order)) {
        cw_classic_destroy(self);
        return NULL;
    }
    self->next_input = self->order.inputs;
    return self;
}

void cw_classic_destroy(cw_classic_coordinator *self)
{
    if (!self)
        return;
    cw_classic_order_release(&self->order);
    cw_buffer_release(&self->timers);
    cw_buffer_release(&self->turn.messages);
    cw_buffer_release(&self->arriving);
    free(self->agenda);
    free(self);
}

static int64_t next_output(const cw_atomic *atomic)
{
    return atomic ? atomic->state->next_ns : CW_NEVER;
}

static int64_t next_input(const cw_classic_coordinator *self)
{
    return *self->next_input ? ((const cw_input_event *)*self->next_input)->ns : CW_NEVER;
}

static void reschedule(cw_classic_coordinator *self, cw_atomic *atomic)
{
    cw_atomic **agenda = self->agenda;
    size_t at = self->leaves + self->order.priorities[atomic->details->component];
    agenda[at] = atomic;
    while (at /= 2)
        agenda[at] = agenda[2 * at + (next_output(agenda[2 * at + 1]) < next_output(agenda[2 * at]))];
}

static bool has_failed(const cw_classic_coordinator *self)
{
    return self->turn.node->context->failures;
}

static void arrive(cw_classic_coordinator *self, const cw_delivery *message)
{
    cw_node *node = self->turn.node;
    const cw_model *model = node->simulation->model;
    const cw_port_entry *port = cw_port_at(model, message->port);
    const cw_value value = cw_delivered_value(message);
    if (port->direction == CW_INPUT && cw_component_at(model, port->component)->kind == CW_ATOMIC) {
        const cw_receiver to = self->receivers[message->port];
        cw_simulator_feed(&self->turn, &self->atomics[to.slot], (cw_message){to.input, value});
        reschedule(self, &self->atomics[to.slot]);
    } else if (port->direction == CW_OUTPUT && port->component == CW_TOP) {
        cw_node_route(node, message->port, value, 0);
    } else {
        for (size_t i = self->order.first_link[message->port]; i < self->order.first_link[message->port + 1]; i++)
            cw_turn_send(&self->turn, self->order.links[i].to, value);
    }
}

static void fail_endless(cw_node *node, const cw_delivery *message)
{
    const cw_model *model = node->simulation->model;
    cw_node_fail(node, cw_component_at(model, cw_port_at(model, message->port)->component)->id,
                 "messages keep causing others with no delay, which looks like an endless loop; send them from an "
                 "output function after a positive delay, or raise --round-limit");
}

/* Breadth first, until none is left. From one model to another takes two hops at the least. */
static void deliver_messages(cw_classic_coordinator *self)
{
    const cw_simulation *simulation = self->turn.node->simulation;
    uint64_t hops_left =
        2 * (uint64_t)simulation->options.round_limit + CW_COUNT(simulation->model->ports, cw_port_entry);
    while (self->turn.messages.size && !has_failed(self)) {
        const cw_buffer arriving = self->turn.messages;
        self->turn.messages = self->arriving;
        self->turn.messages.size = 0;
        self->arriving = arriving;
        if (!hops_left--)
            fail_endless(self->turn.node, arriving.data);
        for (size_t at = 0; at < arriving.size && !has_failed(self);) {
            const cw_delivery *message = (const cw_delivery *)((const char *)arriving.data + at);
            arrive(self, message);
            at += sizeof *message + cw_padded(cw_value_bytes(message->kind, message->length));
        }
    }
}

static void feed(cw_classic_coordinator *self, cw_port port, cw_value value)
{
    cw_turn_send(&self->turn, port, value);
    deliver_messages(self);
}

static void open_turn(cw_classic_coordinator *self, cw_node *node)
{
    self->turn.node = node;
    self->turn.calls = 0;
}

static int64_t earliest_timer(const cw_classic_coordinator *self)
{
    return self->timers.size ? ((const int64_t *)self->timers.data)[CW_COUNT(self->timers, int64_t) - 1] : CW_NEVER;
}

/* A timer cannot be withdrawn, so none is posted while an earlier one is on its way. */
static void renew_timer(cw_classic_coordinator *self, cw_node *node)
{
    const int64_t output = next_output(self->agenda[1]), input = next_input(self);
    const int64_t next = input < output ? input : output;
    if (next >= earliest_timer(self))
        return;
    int64_t *timer = cw_node_post(node, node->number, next - node->now.ns, CW_COLLECT_PHASE, sizeof *timer);
    if (timer && cw_buffer_append(&self->timers, &next, sizeof next))
        *timer = next;
    else
        cw_abandon(node->context, "out of memory");
}

void cw_classic_start(cw_classic_coordinator *self, cw_node *node)
{
    open_turn(self, node);
    for (cw_atomic *atomic = self->atomics; atomic < self->atomics + self->count && !has_failed(self); atomic++) {
        cw_simulator_start(&self->turn, atomic);
        reschedule(self, atomic);
    }
    deliver_messages(self);
    renew_timer(self, node);
}

void cw_classic_collect(cw_classic_coordinator *self, cw_node *node)
{
    const cw_model *model = node->simulation->model;
    open_turn(self, node);
    self->timers.size -= sizeof(int64_t);
    while (next_input(self) == node->now.ns && !has_failed(self)) {
        const cw_input_event *event = *self->next_input++;
        feed(self, event->port, cw_input_value(model, event));
    }
    cw_atomic *imminent = self->agenda[1];
    if (next_output(imminent) == node->now.ns && !has_failed(self)) {
        cw_simulator_fire(&self->turn, imminent);
        reschedule(self, imminent);
        deliver_messages(self);
    }
    renew_timer(self, node);
}

void cw_classic_receive(cw_classic_coordinator *self, cw_node *node, const cw_mailbag *mail)
{
    open_turn(self, node);
    for (size_t i = 0; i < mail->delivery_count && !has_failed(self); i++)
        feed(self, mail->deliveries[i]->port, cw_delivered_value(mail->deliveries[i]));
    renew_timer(self, node);
}
