#include "devs/flat_coordinator.h"

#include "devs/ids.h"
#include "devs/message_log.h"
#include "kernel/layer.h"

void cw_node_passes(cw_node *node, char message)
{
    if (cw_node_saves_on(node, message))
        cw_save(node->context, &node->tally, sizeof node->tally, 1);
}

static void save_tally(cw_node *node)
{
    cw_tally *tally = &node->tally;
    const cw_tally *gain = &node->gain;
    const uint64_t epoch = node->context->object->epoch;
    if (node->answers.on_done == CW_SAVE_ALWAYS) {
        cw_save_additions(node->context,
                          (uint64_t *[]){&tally->external, &tally->internal, &tally->changes, &tally->digest},
                          (uint64_t[]){gain->external, gain->internal, gain->changes, gain->digest},
                          gain->digest                     ? 4
                          : gain->internal | gain->changes ? 3
                                                           : 1);
    } else if (node->tally_epoch != epoch) {
        cw_save_inline(node->context, tally, sizeof *tally, 1);
        node->tally_epoch = epoch;
    }
}

static void finish_with_done(cw_node *node)
{
    const cw_tally *gain = &node->gain;
    if (!(gain->internal | gain->external | gain->digest))
        return;
    if (node->saving)
        save_tally(node);
    node->tally.internal += gain->internal;
    node->tally.external += gain->external;
    node->tally.changes += gain->changes;
    node->tally.digest += gain->digest;
    cw_work(node->context, gain->internal + gain->external);
}

static void log_coordination(cw_node *node, char message, bool done)
{
    const uint64_t nc = cw_node_coordinator_id(node->simulation, node->number), fc = nc + 1;
    const cw_log_stage stage = message == '*' ? CW_STAGE_TRANSITION : CW_STAGE_COLLECT;
    if (done)
        cw_log_control(node, (cw_log_stage)(stage + 1), fc, (cw_log_control_message){'D', fc, nc, CW_NEVER});
    else
        cw_log_control(node, (cw_log_stage)(stage - 1), fc, (cw_log_control_message){message, nc, fc, 0});
}

void cw_coordinate(cw_node *node, char message, const cw_mailbag *mail)
{
    const bool logged = (cw_is_logged(node, message) || cw_is_logged(node, 'D')) && node->number != CW_ROOT_NODE;
    node->gain = (cw_tally){0};
    if (logged)
        log_coordination(node, message, false);
    if (node->saves_idly) {
        cw_node_passes(node, message);
        for (size_t i = 0; i < mail->delivery_count; i++)
            cw_node_passes(node, 'X');
    }
    if (message == '*')
        node->type->transition(node->part, node, mail);
    else if (message == '@')
        node->type->collect(node->part, node, mail);
    else
        node->type->start(node->part, node);
    finish_with_done(node);
    if (logged)
        log_coordination(node, message, true);
}

static void deliver(cw_node *node, const cw_route *route, const cw_route *end, cw_value value, int64_t delay)
{
    cw_simulation *simulation = node->simulation;
    const size_t size = cw_value_bytes(value.kind, value.length), words = cw_padded(size) / sizeof(uint64_t);
    /* What a transition sends out of the top model comes before the outputs of the next round. */
    const bool in_transition = node->now.step && node->now.step % 2 == 0;
    const uint16_t at_root = in_transition ? CW_COLLECT_PHASE : CW_TRANSITION_PHASE;
    for (uint32_t done = 0; route < end; done = done + 1 < route->nodes ? done + 1 : 0, route += !done) {
        const cw_event_address address = {
            delay, route->node + done, route->node == CW_ROOT_NODE ? at_root : CW_TRANSITION_PHASE, CW_DELIVERY_EVENT};
        cw_delivery *delivery = cw_outbox_extend(&simulation->outbox, address, sizeof *delivery + cw_padded(size));
        if (!delivery)
            return;
        *delivery = (cw_delivery){route->port, route->rank, value.kind, value.length};
        if (size == sizeof(double)) {
            memcpy(delivery + 1, value.bytes, sizeof(double));
        } else if (size) {
            ((uint64_t *)(delivery + 1))[words - 1] = 0;
            memcpy(delivery + 1, value.bytes, size);
        }
    }
}

void cw_node_route(cw_node *node, cw_port from, cw_value value, int64_t delay)
{
    const cw_routes *routes = &node->simulation->routes;
    deliver(node, routes->list + routes->first[from], routes->list + routes->first[from + 1], value, delay);
}

static __attribute__((noinline)) void deliver_number(cw_node *node, const cw_route *route, const cw_route *end,
                                                     double number)
{
    deliver(node, route, end, (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = &number}, 0);
}

/* The loop makes no call, and so saves no registers. */
void cw_node_route_number(cw_node *node, cw_port from, double number)
{
    const cw_routes *routes = &node->simulation->routes;
    const cw_route *route = routes->list + routes->first[from], *end = routes->list + routes->first[from + 1];
    for (; route < end; route++) {
        const cw_event_address address = {0, route->node, CW_TRANSITION_PHASE, CW_DELIVERY_EVENT};
        cw_delivery *delivery = route->nodes > 1 ? NULL
                                                 : cw_outbox_extend_last(&node->simulation->outbox, address,
                                                                         sizeof *delivery + sizeof number);
        if (!delivery) {
            deliver_number(node, route, end, number);
            return;
        }
        *delivery = (cw_delivery){route->port, route->rank, CW_NUMBER, 1};
        memcpy(delivery + 1, &number, sizeof number);
    }
}

void cw_node_digest(cw_node *node, uint64_t id, cw_name port, cw_value value, uint64_t ordinal)
{
    const uint64_t where = cw_hash_pair(cw_node_round_hash(node) + id, node->simulation->name_hashes[port] + ordinal);
    node->gain.digest += cw_hash_bytes(where + value.kind, value.bytes, cw_value_bytes(value.kind, value.length));
}

void cw_node_fail(cw_node *node, uint64_t id, const char *text)
{
    char name[CW_NAME_TEXT], time[CW_TIME_TEXT];
    cw_simulation_name(node->simulation, id, name);
    cw_fail(node->context, id, NULL, "%s at %s: %s", name, cw_time_format(node->now.ns, time), text);
}

void cw_node_fail_endless(cw_node *node, uint64_t id)
{
    char name[CW_NAME_TEXT], time[CW_TIME_TEXT];
    cw_simulation_name(node->simulation, id, name);
    cw_fail(node->context, id, name,
            "still active after %u rounds at %s, which looks like an endless zero-delay loop; give it a positive "
            "delay, or raise --round-limit",
            node->round, cw_time_format(node->now.ns, time));
}

void cw_node_count(cw_node *node, cw_oddity oddity, uint64_t least_id, uint64_t times)
{
    cw_node_confine(node, CW_ANYWHERE);
    cw_save(node->context, &node->oddities[oddity], sizeof *node->oddities, 0);
    cw_add_occurrences(&node->oddities[oddity], (cw_occurrences){times, least_id, node->now.ns});
}
