#include "devs/simulator.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "devs/message_log.h"

/* One message being handled by one atomic model. */
struct cw_simulator {
    cw_node *node;
    cw_atomic *atomic;
    bool collecting, drawing;
    uint32_t emitted;
    cw_random *random;
};

static void save(cw_node *node, cw_atomic *atomic)
{
    atomic->saved_epoch = cw_save_epoch(node->context);
    cw_save(node->context, atomic->state, cw_atomic_state_size(atomic->type), 1);
}

static const cw_component_entry *entry_of(const cw_node *node, const cw_atomic *atomic)
{
    return cw_component_at(node->simulation->model, atomic->component);
}

void cw_simulator_fail(cw_simulator *simulator, const char *format, ...)
{
    cw_error text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    cw_node_fail(simulator->node, simulator->atomic->id, text.message);
}

static void observe_output(cw_simulator *simulator, cw_port port, cw_value value)
{
    cw_node *node = simulator->node;
    const cw_model *model = node->simulation->model;
    const cw_name name = cw_port_at(model, port)->name;
    const uint64_t parent = cw_component_at(model, entry_of(node, simulator->atomic)->parent)->id;
    cw_node_passes(node, 'Y');
    cw_log_content(node, CW_STAGE_COLLECT, 'Y', simulator->atomic->id, parent, name, value);
    if (node->simulation->options.digest)
        cw_node_digest(node, simulator->atomic->id, name, value, simulator->emitted++);
}

static bool is_observed(const cw_node *node)
{
    return node->saves_idly || node->simulation->logs_any || node->simulation->options.digest;
}

void cw_emit_value(cw_simulator *simulator, uint32_t port, cw_value value)
{
    if (!simulator->collecting) {
        cw_simulator_fail(simulator, "a model may emit only in its output function");
    } else if (port >= simulator->atomic->output_count) {
        cw_simulator_fail(simulator, "there is no output port %u", port);
    } else {
        if (is_observed(simulator->node))
            observe_output(simulator, simulator->atomic->first_output + port, value);
        cw_node_route(simulator->node, simulator->atomic->first_output + port, value, 0);
    }
}

void cw_emit(cw_simulator *simulator, uint32_t port, double number)
{
    const double canonical = isnan(number) ? NAN : number;
    cw_emit_value(simulator, port, (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = &canonical});
}

int64_t cw_simulator_now(const cw_simulator *simulator)
{
    return simulator->node->now.ns;
}

cw_random *cw_simulator_random(cw_simulator *simulator)
{
    const cw_node *node = simulator->node;
    if (!simulator->drawing)
        *simulator->random = cw_random_at(node->simulation->options.kernel.seed, simulator->atomic->id, node->now, 0);
    simulator->drawing = true;
    return simulator->random;
}

cw_buffer *cw_simulator_extent(cw_simulator *simulator)
{
    cw_atomic *atomic = simulator->atomic;
    cw_context *context = simulator->node->context;
    if (simulator->node->saving && !simulator->collecting && atomic->extent_epoch != cw_save_epoch(context)) {
        atomic->extent_epoch = cw_save_epoch(context);
        cw_save_buffer(context, &atomic->extent);
    }
    return &atomic->extent;
}

void cw_simulator_use_saving(cw_simulator *simulator, cw_saving saving)
{
    cw_use_saving(simulator->node->context, saving);
}

static void log_done(cw_node *node, cw_log_stage stage, const cw_atomic *atomic)
{
    const int64_t next = atomic->state->next_ns;
    cw_log_simulator(node, stage, 'D', atomic->id, next == CW_NEVER ? CW_NEVER : next - node->now.ns);
}

/* `noted` says that a note for the old time of the next output is still on its way. */
static int64_t advance_time(cw_simulator *simulator, bool noted)
{
    cw_atomic_state *state = simulator->atomic->state;
    const cw_atomic_type *type = simulator->atomic->type;
    const int64_t now = simulator->node->now.ns, before = state->next_ns;
    int64_t advance = type->time_advance ? type->time_advance(state->user) : CW_NEVER;
    if (advance < 0)
        cw_simulator_fail(simulator, "the time advance is negative");
    if (advance < 0 || advance >= CW_NEVER - now)
        advance = CW_NEVER;
    state->last_ns = now;
    state->next_ns = advance == CW_NEVER ? CW_NEVER : now + advance;
    return noted && state->next_ns == before ? CW_NEVER : advance;
}

int64_t cw_simulator_start(cw_node *node, cw_atomic *atomic)
{
    cw_random random;
    cw_simulator simulator = {.node = node, .atomic = atomic, .random = &random};
    cw_log_simulator(node, CW_STAGE_COLLECT, 'I', atomic->id, 0);
    if (atomic->type->start)
        atomic->type->start(&simulator, atomic->state->user);
    const int64_t delay = advance_time(&simulator, false);
    log_done(node, CW_STAGE_COLLECT, atomic);
    return delay;
}

void cw_simulator_collect(cw_node *node, cw_atomic *atomic)
{
    cw_random random;
    cw_simulator simulator = {.node = node, .atomic = atomic, .collecting = true, .random = &random};
    const bool logged = node->simulation->logs_any;
    if (cw_node_saves_on(node, '@'))
        save(node, atomic);
    if (logged)
        cw_log_simulator(node, CW_STAGE_COLLECT, '@', atomic->id, 0);
    if (atomic->type->output)
        atomic->type->output(&simulator, atomic->state->user);
    if (logged)
        log_done(node, CW_STAGE_COLLECT, atomic);
}

static void observe_inputs(cw_node *node, cw_atomic *atomic, const cw_message *bag, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const cw_name name =
            cw_port_at(node->simulation->model, entry_of(node, atomic)->atomic.first_port + bag[i].port)->name;
        if (cw_node_saves_on(node, 'X'))
            save(node, atomic);
        cw_log_content(node, CW_STAGE_TRANSITION, 'X', atomic->id, 0, name, bag[i].value);
        if (node->simulation->options.digest)
            cw_node_digest(node, atomic->id, name, bag[i].value, ~(uint64_t)i);
    }
    cw_log_simulator(node, CW_STAGE_TRANSITION, '*', atomic->id, 0);
}

static void save_for_transition(cw_node *node, cw_atomic *atomic, bool imminent, const cw_message *bag, size_t count)
{
    if (node->answers.on_change == CW_SAVE_FIRST_CHANGE && atomic->saved_epoch == cw_save_epoch(node->context))
        return;
    if (imminent || !atomic->type->needs_save || atomic->type->needs_save(atomic->state->user, bag, count))
        save(node, atomic);
    else /* the veto covers the model's state, but the simulator's own times move on regardless */
        cw_save(node->context, atomic->state, sizeof *atomic->state, 0);
}

int64_t cw_simulator_transition(cw_node *node, cw_atomic *atomic, bool imminent, const cw_message *bag, size_t count)
{
    cw_random random;
    cw_simulator simulator = {.node = node, .atomic = atomic, .random = &random};
    const cw_atomic_type *type = atomic->type;
    void *state = atomic->state->user;
    if (is_observed(node))
        observe_inputs(node, atomic, bag, count);
    if (node->saving)
        save_for_transition(node, atomic, imminent, bag, count);
    node->gain.internal += imminent;
    node->gain.external += count > 0;
    if (imminent && count && type->confluent) {
        type->confluent(&simulator, state, bag, count);
    } else {
        if (imminent && type->internal)
            type->internal(&simulator, state);
        if (count && type->external)
            type->external(&simulator, state, imminent ? 0 : node->now.ns - atomic->state->last_ns, bag, count);
    }
    const int64_t delay = advance_time(&simulator, !imminent);
    if (node->simulation->logs_any)
        log_done(node, CW_STAGE_TRANSITION, atomic);
    return delay;
}
