#include "devs/node_coordinator.h"

#include <stdio.h>

#include "devs/flat_coordinator.h"
#include "devs/natural_sort.h"
#include "kernel/layer.h"

static __attribute__((noinline)) cw_save_answers ask_strategy(const cw_context *context)
{
    cw_save_answers answers = {.asked = cw_saving_of(context),
                               .on_change = cw_save_policy(context, (cw_save_message){'*', true}),
                               .on_done = cw_save_policy(context, (cw_save_message){'D', true})};
    for (const char *kind = "@*XYD"; *kind; kind++)
        answers.saves_idly |= cw_save_policy(context, (cw_save_message){*kind, false}) == CW_SAVE_ALWAYS;
    answers.saves_exactly =
        answers.on_change == CW_SAVE_ALWAYS && answers.on_done == CW_SAVE_ALWAYS && !answers.saves_idly;
    return answers;
}

static uint32_t round_of(cw_time time)
{
    return time.step ? (time.step - 1) / 2 : 0;
}

static inline cw_node *open_slice(cw_context *context)
{
    const cw_object *object = context->object;
    cw_node *node = object->user;
    node->context = context;
    node->now = context->now;
    node->round = round_of(node->now);
    node->past_round_limit = node->round >= node->simulation->options.round_limit;
    node->saving = context->saving;
    if (node->saving && (object->saving.strategy != node->answers.asked.strategy ||
                         object->saving.parameter != node->answers.asked.parameter))
        node->answers = ask_strategy(context);
    node->saves_idly = node->saving && node->answers.saves_idly;
    return node;
}

static bool ranks_before(const void *a, const void *b)
{
    return ((const cw_delivery *)a)->rank < ((const cw_delivery *)b)->rank;
}

static bool list_deliveries(cw_buffer *list, const char *bytes, size_t size)
{
    if (!cw_buffer_reserve(list, list->size + size / sizeof(cw_delivery) * sizeof(void *)))
        return false;
    const void **listed = list->data;
    size_t count = CW_COUNT(*list, void *);
    for (const char *end = bytes + size; bytes < end; count++) {
        const cw_delivery *delivery = listed[count] = bytes;
        /* A branch, unlike a sum, does not wait for the delivery to be loaded. */
        if (__builtin_expect(delivery->kind == CW_NUMBER && delivery->length == 1, 1))
            bytes += sizeof *delivery + sizeof(double);
        else
            bytes += sizeof *delivery + cw_padded(cw_value_bytes(delivery->kind, delivery->length));
    }
    list->size = count * sizeof(void *);
    return true;
}

static cw_event_kind kind_of(const cw_event *event)
{
    return (cw_event_kind)((const uint64_t *)event->data)[0];
}

static cw_internal_event content_of(const cw_event *event)
{
    return (cw_internal_event){(const uint64_t *)event->data + 1, event->size - sizeof(uint64_t)};
}

static __attribute__((noinline)) bool unpack(cw_simulation *simulation, const cw_event *bag, size_t count,
                                             cw_mailbag *mail)
{
    cw_buffer *internals = &simulation->internals, *deliveries = &simulation->deliveries;
    internals->size = deliveries->size = 0;
    for (const cw_event *event = bag; event < bag + count; event++) {
        const cw_internal_event content = content_of(event);
        if (kind_of(event) == CW_DELIVERY_EVENT) {
            if (!list_deliveries(deliveries, content.bytes, content.size))
                return false;
            continue;
        }
        cw_internal_event *internal = cw_buffer_extend(internals, sizeof *internal);
        if (!internal)
            return false;
        *internal = content;
    }
    mail->internals = internals->data;
    mail->internal_count = CW_COUNT(*internals, cw_internal_event);
    mail->delivery_count = CW_COUNT(*deliveries, void *);
    if (!mail->delivery_count)
        return true;
    if (!cw_buffer_reserve(deliveries, 2 * deliveries->size))
        return false;
    mail->deliveries =
        (const cw_delivery *const *)cw_natural_sort(deliveries->data, mail->delivery_count, ranks_before);
    return true;
}

static void start(cw_context *context, void *state)
{
    (void)state;
    cw_node *node = open_slice(context);
    cw_coordinate(node, 'I', &(cw_mailbag){0});
    cw_outbox_send(&node->simulation->outbox, context, node->now);
}

static void handle(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)state;
    cw_node *node = open_slice(context);
    const cw_internal_event first = count ? content_of(bag) : (cw_internal_event){0};
    cw_mailbag mail = {
        .internals = &first, .internal_count = count, .timers = context->timers, .timer_count = context->timer_count};
    if (count && (count > 1 || kind_of(bag) != CW_INTERNAL_EVENT) && !unpack(node->simulation, bag, count, &mail)) {
        cw_abandon(context, "out of memory");
        return;
    }
    cw_coordinate(node, node->now.step % 2 ? '@' : '*', &mail);
    if (node->simulation->outbox.count || node->simulation->outbox.out_of_memory)
        cw_outbox_send(&node->simulation->outbox, context, node->now);
}

static void reverse(cw_context *context, void *state, const cw_event *bag, size_t count)
{
    (void)state;
    cw_node *node = open_slice(context);
    cw_mailbag mail = {0};
    if (unpack(node->simulation, bag, count, &mail))
        node->type->reverse(node->part, node, &mail);
    else
        cw_abandon(context, "out of memory");
}

bool cw_node_bag_is_obsolete(void *member, cw_time time, const cw_event *bag, size_t count, bool settled)
{
    const cw_node *node = member;
    cw_mailbag mail = {0};
    return node->type->is_obsolete && unpack(node->simulation, bag, count, &mail) && !mail.delivery_count &&
           node->type->is_obsolete(node->part, time, &mail, settled);
}

cw_site cw_node_site_of(const cw_context *context, const cw_event *bag, size_t count)
{
    const cw_node *node = context->object->user;
    cw_mailbag mail = {.timers = context->timers, .timer_count = context->timer_count};
    const bool is_transition =
        context->now.step % 2 == 0 && round_of(context->now) < node->simulation->options.round_limit;
    return node->type->site_of && is_transition && unpack(node->simulation, bag, count, &mail)
               ? node->type->site_of(node->part, context->now.ns, &mail)
               : CW_ANYWHERE;
}

static void prefetch(const void *user, const cw_event *event)
{
    const cw_node *node = user;
    if (node->type->prefetch && kind_of(event) == CW_INTERNAL_EVENT)
        node->type->prefetch(node->part, content_of(event));
}

static void visit(void *user, cw_state_visitor *visitor)
{
    cw_node *node = user;
    visitor->region(visitor, &node->tally, sizeof node->tally);
    visitor->region(visitor, node->oddities, sizeof node->oddities);
    if (node->type->visit)
        node->type->visit(node->part, visitor);
}

static void describe(const void *user, char *name, size_t size)
{
    const cw_node *node = user;
    char first[CW_NAME_TEXT];
    cw_simulation_name(node->simulation, cw_simulation_node(node->simulation, node->number).first_id, first);
    snprintf(name, size, "%s%s", node->type->name_member ? "the block that begins at " : "", first);
}

const cw_object_type cw_node_type = {.name = "node",
                                     .start = start,
                                     .handle = handle,
                                     .visit = visit,
                                     .describe = describe,
                                     .prefetch = prefetch,
                                     .reverse = reverse};
