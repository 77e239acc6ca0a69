#include "devs/simulator.h"

#include <math.h>
#include <stdarg.h>

#include "devs/message_log.h"

/* A phase of a node, and the atomic model whose turn it is. Each has at most one. */
struct cw_simulator {
    cw_node *node;
    cw_atomic *atomic;
    bool collecting, observed, remembering;
    cw_turn *turn;           /* in the classic order */
    const cw_atomic *drawer; /* whose stream `random` is */
    uint32_t emitted;
    cw_random random;
};

static cw_simulator open_phase(cw_node *node, bool collecting)
{
    const bool observed = node->saves_idly || node->simulation->logs_any || node->simulation->options.digest;
    return (cw_simulator){.node = node, .collecting = collecting, .observed = observed};
}

static void save(cw_node *node, cw_atomic *atomic)
{
    atomic->details->saved_epoch = cw_save_epoch(node->context);
    cw_save(node->context, atomic->state, cw_atomic_state_size(atomic->type), 1);
}

static const cw_component_entry *entry_of(const cw_node *node, const cw_atomic *atomic)
{
    return cw_component_at(node->simulation->model, atomic->details->component);
}

void cw_simulator_fail(cw_simulator *simulator, const char *format, ...)
{
    cw_error text;
    va_list arguments;
    va_start(arguments, format);
    cw_error_set_list(&text, format, arguments);
    va_end(arguments);
    cw_node_fail(simulator->node, simulator->atomic->details->id, text.message);
}

static void observe_output(cw_simulator *simulator, cw_port port, cw_value value)
{
    cw_node *node = simulator->node;
    const cw_model *model = node->simulation->model;
    const cw_name name = cw_port_at(model, port)->name;
    const uint64_t parent = cw_component_at(model, entry_of(node, simulator->atomic)->parent)->id;
    cw_node_passes(node, 'Y');
    const cw_log_stage stage = simulator->collecting || !node->now.step ? CW_STAGE_COLLECT : CW_STAGE_TRANSITION;
    cw_log_content(node, stage, 'Y', simulator->atomic->details->id, parent, name, value);
    if (node->simulation->options.digest)
        cw_node_digest(node, simulator->atomic->details->id, name, value, simulator->emitted++);
}

void cw_turn_send(cw_turn *turn, cw_port port, cw_value value)
{
    const size_t size = cw_value_bytes(value.kind, value.length);
    cw_delivery *message = cw_buffer_extend(&turn->messages, sizeof *message + cw_padded(size));
    if (!message) {
        cw_abandon(turn->node->context, "out of memory");
        return;
    }
    *message = (cw_delivery){.port = port, .kind = value.kind, .length = value.length};
    cw_copy_small(message + 1, value.bytes, size);
}

void cw_emit_value(cw_simulator *simulator, uint32_t port, cw_value value)
{
    if (!simulator->collecting && !entry_of(simulator->node, simulator->atomic)->atomic.extras->emits_in_transitions) {
        cw_simulator_fail(simulator, "a model may emit only in its output function");
    } else if (port >= simulator->atomic->output_count) {
        cw_simulator_fail(simulator, "there is no output port %u", port);
    } else if (!cw_value_is_sound(value)) {
        cw_simulator_fail(simulator, CW_UNSOUND_VALUE);
    } else {
        if (simulator->observed)
            observe_output(simulator, simulator->atomic->first_output + port, value);
        cw_node_route(simulator->node, simulator->atomic->first_output + port, value, 0);
        if (simulator->turn)
            cw_turn_send(simulator->turn, simulator->atomic->first_output + port, value);
    }
}

static __attribute__((noinline)) void emit_as_value(cw_simulator *simulator, uint32_t port, double number)
{
    cw_emit_value(simulator, port, (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = &number});
}

void cw_emit(cw_simulator *simulator, uint32_t port, double number)
{
    const double canonical = isnan(number) ? NAN : number;
    if (simulator->collecting && !simulator->observed && port < simulator->atomic->output_count)
        cw_node_route_number(simulator->node, simulator->atomic->first_output + port, canonical);
    else
        emit_as_value(simulator, port, canonical);
}

int64_t cw_simulator_now(const cw_simulator *simulator)
{
    return simulator->node->now.ns;
}

cw_random *cw_simulator_random(cw_simulator *simulator)
{
    const cw_node *node = simulator->node;
    if (simulator->drawer != simulator->atomic)
        simulator->random = cw_random_at(node->simulation->options.kernel.seed, simulator->atomic->details->id,
                                         node->now, simulator->turn ? simulator->turn->calls : 0);
    simulator->drawer = simulator->atomic;
    return &simulator->random;
}

cw_buffer *cw_simulator_extent(cw_simulator *simulator)
{
    cw_atomic *atomic = simulator->atomic;
    cw_context *context = simulator->node->context;
    if (simulator->node->saving && !simulator->collecting && atomic->details->extent_epoch != cw_save_epoch(context)) {
        atomic->details->extent_epoch = cw_save_epoch(context);
        cw_save_buffer(context, &atomic->details->extent);
    }
    return &atomic->details->extent;
}

void cw_simulator_use_saving(cw_simulator *simulator, cw_saving saving)
{
    cw_use_saving(simulator->node->context, saving);
}

void cw_simulator_remember(cw_simulator *simulator, const void *bytes, size_t size)
{
    if (simulator->remembering)
        cw_remember(simulator->node->context, bytes, size);
}

void cw_simulator_recall(cw_simulator *simulator, void *bytes, size_t size)
{
    cw_recall(simulator->node->context, bytes, size);
}

static void log_done(cw_node *node, cw_log_stage stage, const cw_atomic *atomic)
{
    const int64_t next = atomic->state->next_ns;
    cw_log_simulator(node, stage, 'D', atomic->details->id, next == CW_NEVER ? CW_NEVER : next - node->now.ns);
}

static __attribute__((cold, noinline)) void mark_rescheduling(cw_node *node, cw_atomic *atomic)
{
    cw_save(node->context, &atomic->reschedules, sizeof atomic->reschedules, 0);
    atomic->reschedules = true;
}

/* Returns the delay to an output that may need a new timer, or CW_NEVER if none does. `timed` says that a timer for the
 * old time of the next output, if there was one, is still on its way. */
static inline __attribute__((always_inline)) int64_t advance_time(cw_simulator *simulator, bool timed)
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
    if (!timed || before == CW_NEVER)
        return advance;
    if (state->next_ns == before)
        return CW_NEVER;
    if (!simulator->atomic->reschedules)
        mark_rescheduling(simulator->node, simulator->atomic);
    return advance;
}

static void post_slots(cw_node *node, const cw_slot *slots, size_t count, int64_t delay, cw_phase phase)
{
    void *internal = count ? cw_node_post(node, node->number, delay, phase, count * sizeof *slots) : NULL;
    if (internal)
        cw_copy_small(internal, slots, count * sizeof *slots);
}

void cw_simulator_renew_timer(cw_node *node, cw_atomic *atomic, cw_slot slot)
{
    const int64_t now = node->now.ns, next = atomic->state->next_ns;
    if (next == CW_NEVER)
        return;
    /* The earliest makes way: it has come already, or will have the shortest life as a stray. */
    cw_atomic_details *details = atomic->details;
    int64_t *earliest = details->awaited_ns;
    for (int64_t *due = earliest; due < details->awaited_ns + sizeof details->awaited_ns / sizeof *due; due++) {
        if (now < *due && *due <= next)
            return;
        earliest = *due < *earliest ? due : earliest;
    }
    cw_save(node->context, earliest, sizeof *earliest, 0);
    *earliest = next;
    post_slots(node, &slot, 1, next - now, CW_COLLECT_PHASE);
}

static int64_t start(cw_simulator *simulator)
{
    cw_atomic *atomic = simulator->atomic;
    cw_log_simulator(simulator->node, CW_STAGE_COLLECT, 'I', atomic->details->id, 0);
    simulator->emitted = 0;
    atomic->details->started = true;
    if (atomic->type->start)
        atomic->type->start(simulator, atomic->state->user);
    const int64_t delay = advance_time(simulator, false);
    log_done(simulator->node, CW_STAGE_COLLECT, atomic);
    return delay;
}

void cw_simulators_start(cw_node *node, cw_atomic *atomics, size_t count)
{
    cw_simulator simulator = open_phase(node, false);
    for (cw_slot slot = 0; slot < count; slot++) {
        simulator.atomic = &atomics[slot];
        const int64_t delay = start(&simulator);
        post_slots(node, &slot, delay != CW_NEVER, delay, CW_COLLECT_PHASE);
    }
}

static void observe_collect(cw_simulator *simulator)
{
    if (cw_node_saves_on(simulator->node, '@'))
        save(simulator->node, simulator->atomic);
    cw_log_simulator(simulator->node, CW_STAGE_COLLECT, '@', simulator->atomic->details->id, 0);
    simulator->emitted = 0;
}

void cw_simulators_collect(cw_node *node, cw_atomic *atomics, const cw_slot *imminent, size_t count)
{
    cw_simulator simulator = open_phase(node, true);
    const bool observed = simulator.observed;
    post_slots(node, imminent, count, 0, CW_TRANSITION_PHASE);
    for (size_t i = 0; i < count; i++) {
        cw_atomic *atomic = simulator.atomic = &atomics[imminent[i]];
        if (observed)
            observe_collect(&simulator);
        if (atomic->type->output)
            atomic->type->output(&simulator, atomic->state->user);
        if (observed)
            log_done(node, CW_STAGE_COLLECT, atomic);
    }
}

static void observe_inputs(cw_node *node, cw_atomic *atomic, const cw_message *bag, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const cw_name name =
            cw_port_at(node->simulation->model, entry_of(node, atomic)->atomic.first_port + bag[i].port)->name;
        if (cw_node_saves_on(node, 'X'))
            save(node, atomic);
        cw_log_content(node, CW_STAGE_TRANSITION, 'X', atomic->details->id, 0, name, bag[i].value);
        if (node->simulation->options.digest)
            cw_node_digest(node, atomic->details->id, name, bag[i].value, ~(uint64_t)i);
    }
    cw_log_simulator(node, CW_STAGE_TRANSITION, '*', atomic->details->id, 0);
}

static void save_for_transition(cw_node *node, cw_atomic *atomic, bool imminent, const cw_message *bag, size_t count)
{
    if (node->answers.on_change == CW_SAVE_FIRST_CHANGE && atomic->details->saved_epoch == cw_save_epoch(node->context))
        return;
    if (imminent || !atomic->type->needs_save || atomic->type->needs_save(atomic->state->user, bag, count))
        save(node, atomic);
    else /* the veto covers the model's state, but the simulator's own times move on regardless */
        cw_save(node->context, atomic->state, sizeof *atomic->state, 0);
}

static __attribute__((noinline)) int64_t check_lookahead(cw_simulator *simulator, int64_t delay)
{
    const int64_t promised = simulator->atomic->details->lookahead;
    if (delay >= promised)
        return delay;
    char advance[CW_TIME_TEXT], lookahead[CW_TIME_TEXT];
    cw_simulator_fail(simulator, "the time advance is %s, which is less than the model's lookahead of %s",
                      cw_time_format(delay, advance), cw_time_format(promised, lookahead));
    return CW_NEVER;
}

static inline __attribute__((always_inline)) int64_t change_state(cw_simulator *simulator, bool imminent,
                                                                  const cw_message *bag, size_t count)
{
    const cw_atomic_type *type = simulator->atomic->type;
    cw_atomic_state *state = simulator->atomic->state;
    if (imminent && count && type->confluent) {
        type->confluent(simulator, state->user, bag, count);
    } else {
        if (imminent && type->internal)
            type->internal(simulator, state->user);
        if (count && type->external)
            type->external(simulator, state->user, imminent ? 0 : simulator->node->now.ns - state->last_ns, bag, count);
    }
    const int64_t delay = advance_time(simulator, !imminent);
    return __builtin_expect(simulator->atomic->has_lookahead, 0) ? check_lookahead(simulator, delay) : delay;
}

/* Follows what the model remembered of a transition. */
typedef struct {
    int64_t last_ns, next_ns;
    uint64_t position : 63, imminent : 1; /* the first is where the model's part of the memo begins */
    cw_atomic *atomic;
} transition_memo;

static __attribute__((noinline)) int64_t change_state_reversibly(cw_simulator *simulator, bool imminent,
                                                                 const cw_message *bag, size_t count)
{
    cw_context *context = simulator->node->context;
    cw_atomic *atomic = simulator->atomic;
    const transition_memo memo = {atomic->state->last_ns, atomic->state->next_ns, context->lp->memo.size & INT64_MAX,
                                  imminent, atomic};
    atomic->details->saved_epoch = 0;
    simulator->remembering = true;
    const int64_t delay = change_state(simulator, imminent, bag, count);
    simulator->remembering = false;
    cw_remember(context, &memo, sizeof memo);
    return delay;
}

void cw_simulators_reverse(cw_node *node, cw_atomic *atomics, const cw_mailbag *mail, const cw_receiver *receivers,
                           cw_message *bag)
{
    cw_context *context = node->context;
    cw_simulator simulator = open_phase(node, false);
    const char *whole = context->memo;
    uint64_t work = 0;
    for (size_t fed = mail->delivery_count, end = fed; context->memo_size; end = fed, work++) {
        transition_memo memo;
        cw_recall(context, &memo, sizeof memo);
        const cw_slot slot = (cw_slot)(memo.atomic - atomics);
        for (; fed && receivers[mail->deliveries[fed - 1]->port].slot >= slot; fed--) {
            const cw_delivery *delivery = mail->deliveries[fed - 1];
            bag[fed - 1] = (cw_message){receivers[delivery->port].input, cw_delivered_value(delivery)};
            end -= receivers[delivery->port].slot > slot;
        }
        /* The model can recall only its own part. */
        context->memo = whole + memo.position;
        context->memo_size -= memo.position;
        simulator.atomic = memo.atomic;
        memo.atomic->type->reverse(&simulator, memo.atomic->state->user, memo.imminent, end > fed ? bag + fed : NULL,
                                   end - fed);
        memo.atomic->state->last_ns = memo.last_ns;
        memo.atomic->state->next_ns = memo.next_ns;
        context->memo = whole;
        context->memo_size = memo.position;
    }
    cw_work(context, work);
}

static __attribute__((noinline)) int64_t change_state_watched(cw_simulator *simulator, bool imminent,
                                                              const cw_message *bag, size_t count)
{
    cw_node *node = simulator->node;
    if (node->past_round_limit) {
        cw_node_fail_endless(node, simulator->atomic->details->id);
        return CW_NEVER;
    }
    simulator->emitted = 0;
    if (simulator->observed)
        observe_inputs(node, simulator->atomic, bag, count);
    const bool reverses = simulator->atomic->is_reversible && node->context->remembering;
    if (node->saving && !reverses)
        save_for_transition(node, simulator->atomic, imminent, bag, count);
    const int64_t delay = reverses ? change_state_reversibly(simulator, imminent, bag, count)
                                   : change_state(simulator, imminent, bag, count);
    if (simulator->observed)
        log_done(node, CW_STAGE_TRANSITION, simulator->atomic);
    return delay;
}

/* Walks the imminent, which the collect phase listed in order, and the deliveries side by side. */
void cw_simulators_transition(cw_node *node, cw_atomic *atomics, const cw_mailbag *mail, const cw_receiver *receivers,
                              cw_message *bag, cw_slot *due_now)
{
    cw_simulator simulator = open_phase(node, false);
    const bool watched = simulator.observed || node->saving || node->past_round_limit;
    const cw_internal_event listed = mail->internal_count ? mail->internals[0] : (cw_internal_event){0};
    const cw_slot *imminent = listed.bytes;
    const cw_delivery *const *deliveries = mail->deliveries;
    size_t imminent_left = listed.size / sizeof *imminent, deliveries_left = mail->delivery_count, due = 0;
    uint64_t fed_count = 0;
    cw_slot fed = deliveries_left ? receivers[(*deliveries)->port].slot : UINT64_MAX;
    while (imminent_left || deliveries_left) {
        const bool is_imminent = imminent_left && *imminent <= fed;
        const cw_slot slot = is_imminent ? *imminent++ : fed;
        imminent_left -= is_imminent;
        fed_count += fed == slot;
        size_t count = 0;
        while (fed == slot) {
            const cw_delivery *delivery = *deliveries++;
            bag[count++] = (cw_message){receivers[delivery->port].input, cw_delivered_value(delivery)};
            fed = --deliveries_left ? receivers[(*deliveries)->port].slot : UINT64_MAX;
        }
        simulator.atomic = &atomics[slot];
        const int64_t delay = watched ? change_state_watched(&simulator, is_imminent, bag, count)
                                      : change_state(&simulator, is_imminent, bag, count);
        if (!delay)
            due_now[due++] = slot;
        else if (delay != CW_NEVER && simulator.atomic->reschedules)
            cw_simulator_renew_timer(node, simulator.atomic, slot);
        else if (delay != CW_NEVER)
            post_slots(node, &(cw_slot){slot}, 1, delay, CW_COLLECT_PHASE);
    }
    post_slots(node, due_now, due, 0, CW_COLLECT_PHASE);
    if (!node->past_round_limit) {
        node->gain.internal += listed.size / sizeof *imminent;
        node->gain.external += fed_count;
    }
}

/* It counts as observed, so that every emission takes the way that knows of turns. */
static cw_simulator open_turn(cw_turn *turn, cw_atomic *atomic)
{
    turn->calls++;
    return (cw_simulator){.node = turn->node, .atomic = atomic, .observed = true, .turn = turn};
}

void cw_simulator_start(cw_turn *turn, cw_atomic *atomic)
{
    cw_simulator simulator = open_turn(turn, atomic);
    start(&simulator);
}

void cw_simulator_fire(cw_turn *turn, cw_atomic *atomic)
{
    cw_simulator simulator = open_turn(turn, atomic);
    simulator.collecting = true;
    observe_collect(&simulator);
    if (atomic->type->output)
        atomic->type->output(&simulator, atomic->state->user);
    simulator.collecting = false;
    if (!turn->node->context->failures)
        change_state_watched(&simulator, true, NULL, 0);
    turn->node->gain.internal++;
}

void cw_simulator_feed(cw_turn *turn, cw_atomic *atomic, cw_message message)
{
    cw_simulator simulator = open_turn(turn, atomic);
    change_state_watched(&simulator, false, &message, 1);
    turn->node->gain.external++;
}
