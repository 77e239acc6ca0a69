#include "devs/atomics.h"

#include <stdlib.h>

#include "devs/classic_coordinator.h"
#include "devs/natural_sort.h"

/* Several nodes to an LP keep a rollback small. */
enum { NODES_PER_LP = 4 };

typedef struct {
    cw_atomics *ensemble;
    uint32_t first, count; /* among all atomics */
    uint32_t lp;
    bool never_speculates;
    int64_t lookahead;
    cw_classic_coordinator *classic; /* or NULL */
    cw_atomic *simulators;           /* NULL on another rank */
    cw_atomic_details *details;
    void *states;
} group;

typedef struct {
    uint32_t group, slot;
} home;

struct cw_atomics {
    cw_simulation *simulation;
    cw_component *in_order;
    uint32_t count;
    home *homes;            /* by component */
    cw_receiver *receivers; /* by port */
    cw_buffer groups;
    cw_buffer timed, slots, bag; /* scratch */
};

cw_atomics *cw_atomics_create(cw_simulation *simulation)
{
    cw_atomics *atomics = calloc(1, sizeof *atomics);
    if (atomics)
        atomics->simulation = simulation;
    return atomics;
}

static group *group_at(const cw_atomics *atomics, uint32_t index)
{
    return (group *)atomics->groups.data + index;
}

static const cw_component_entry *entry_at(const cw_atomics *atomics, uint32_t position)
{
    return cw_component_at(atomics->simulation->model, atomics->in_order[position]);
}

static bool is_classic(const cw_atomics *atomics)
{
    return cw_model_order(atomics->simulation->model) == CW_ORDER_CLASSIC;
}

static uint32_t group_size(const cw_atomics *atomics, const cw_simulation_options *options)
{
    if (is_classic(atomics))
        return atomics->count;
    if (options->atomics_per_node)
        return options->atomics_per_node;
    const uint32_t share =
        options->cut_for_lps > 1 ? atomics->count / (NODES_PER_LP * options->cut_for_lps) : atomics->count;
    return share < 1 ? 1 : share > CW_MOST_ATOMICS_PER_NODE ? CW_MOST_ATOMICS_PER_NODE : share;
}

static const void *initial_state(const cw_atomics *atomics, const cw_component_entry *entry)
{
    return (const char *)atomics->simulation->model->initial_states.data + entry->atomic.state_at;
}

static int64_t lookahead_of(const cw_atomics *atomics, const cw_component_entry *entry)
{
    const cw_atomic_type *extras = entry->atomic.extras;
    const int64_t promised = extras->lookahead ? extras->lookahead(initial_state(atomics, entry)) : 0;
    return promised > 0 && !extras->emits_in_transitions && !is_classic(atomics) ? promised : 0;
}

static bool may_share_node(const cw_atomics *atomics, const cw_component_entry *a, const cw_component_entry *b)
{
    return is_classic(atomics) ||
           (a->atomic.lp == b->atomic.lp && a->atomic.extras->never_speculates == b->atomic.extras->never_speculates);
}

static bool form_groups(cw_atomics *atomics, const cw_division *division)
{
    const uint32_t size = group_size(atomics, division->options);
    for (uint32_t first = 0, index = 0; first < atomics->count; index++) {
        const cw_component_entry *leader = entry_at(atomics, first);
        const uint32_t placed = leader->atomic.lp;
        const bool never_speculates = leader->atomic.extras->never_speculates || is_classic(atomics);
        const uint64_t spread = never_speculates ? 0
                                : division->options->partition == CW_PARTITION_ROUND_ROBIN
                                    ? index
                                    : (uint64_t)first * division->lps / atomics->count;
        group formed = {.ensemble = atomics,
                        .first = first,
                        .never_speculates = never_speculates,
                        .lookahead = CW_NEVER,
                        .lp = (uint32_t)((placed != CW_NONE ? placed : spread) % division->lps)};
        for (;
             formed.count < size && first < atomics->count && may_share_node(atomics, leader, entry_at(atomics, first));
             first++) {
            const cw_component_entry *entry = entry_at(atomics, first);
            for (uint32_t input = 0; input < entry->atomic.input_count; input++)
                atomics->receivers[entry->atomic.first_port + input] = (cw_receiver){formed.count, input};
            const int64_t promised = lookahead_of(atomics, entry);
            formed.lookahead = promised < formed.lookahead ? promised : formed.lookahead;
            atomics->homes[atomics->in_order[first]] = (home){index, formed.count++};
        }
        if (!cw_buffer_append(&atomics->groups, &formed, sizeof formed) ||
            (never_speculates &&
             !cw_kernel_forbid_speculation(atomics->simulation->kernel, division->first_node + index, &(cw_error){""})))
            return false;
    }
    return true;
}

static bool divide(void *self, const cw_division *division, uint32_t *parts, cw_error *error)
{
    cw_atomics *atomics = self;
    const cw_simulation *simulation = atomics->simulation;
    const size_t components = CW_COUNT(simulation->model->components, cw_component_entry);
    atomics->in_order = calloc(components, sizeof *atomics->in_order);
    atomics->homes = calloc(components, sizeof *atomics->homes);
    atomics->receivers = calloc(CW_COUNT(simulation->model->ports, cw_port_entry) + 1, sizeof *atomics->receivers);
    const bool allocated = atomics->in_order && atomics->homes && atomics->receivers;
    for (size_t i = 0; allocated && i < components; i++)
        if (cw_component_at(simulation->model, simulation->by_id[i])->kind == CW_ATOMIC)
            atomics->in_order[atomics->count++] = simulation->by_id[i];
    const bool ok = (allocated && form_groups(atomics, division)) || cw_error_set(error, "out of memory");
    *parts = (uint32_t)CW_COUNT(atomics->groups, group);
    return cw_world_agree(simulation->world, ok, error);
}

static uint32_t lp_of(const void *self, uint32_t part)
{
    return group_at(self, part)->lp;
}

static uint32_t part_of(const void *self, uint64_t member)
{
    return ((const cw_atomics *)self)->homes[member].group;
}

static int64_t lookahead(const void *self, uint32_t part)
{
    return group_at(self, part)->lookahead;
}

/* Whether nothing but the root and these models exists, and all stay on its LP. */
static bool is_all_on_one_lp(const cw_atomics *atomics)
{
    const size_t parts = CW_COUNT(atomics->groups, group);
    for (uint32_t part = 0; part < parts; part++)
        if (!group_at(atomics, part)->never_speculates || group_at(atomics, part)->lp)
            return false;
    return parts && atomics->simulation->node_count == 1 + parts;
}

static cw_ensemble_facts facts(const void *self)
{
    const cw_atomics *atomics = self;
    /* No event then crosses between LPs, so every time is safe, and need not wait for a GVT round. */
    if (is_all_on_one_lp(atomics))
        return (cw_ensemble_facts){.lookahead = CW_NEVER, .bound = atomics->count};
    cw_ensemble_facts found = {.collects = atomics->count};
    for (uint32_t part = 0; part < CW_COUNT(atomics->groups, group); part++) {
        const group *each = group_at(atomics, part);
        if (each->lookahead && (!found.lookahead || each->lookahead < found.lookahead))
            found.lookahead = each->lookahead;
        *(each->lookahead ? &found.bound : &found.unbound) += each->count;
        found.placed |= entry_at(atomics, each->first)->atomic.lp != CW_NONE;
    }
    return found;
}

static uint64_t layout_hash(const void *self)
{
    const cw_atomics *atomics = self;
    uint64_t hash = 0;
    for (uint32_t i = 0; i < atomics->count; i++)
        hash = cw_hash_pair(hash + atomics->homes[atomics->in_order[i]].group,
                            entry_at(atomics, i)->atomic.type->state_size);
    return hash;
}

static size_t aligned_state_size(const cw_atomic_type *type)
{
    return (cw_atomic_state_size(type) + _Alignof(cw_atomic_state) - 1) & ~(_Alignof(cw_atomic_state) - 1);
}

static void destroy_part(void *part)
{
    group *self = part;
    for (uint32_t i = 0; self->details && i < self->count; i++) {
        const cw_atomic_type *extras = entry_at(self->ensemble, self->first + i)->atomic.extras;
        if (self->details[i].started && extras->never_speculates && extras->finish)
            extras->finish(self->simulators[i].state->user);
        cw_buffer_release(&self->details[i].extent);
    }
    cw_classic_destroy(self->classic);
    free(self->simulators);
    free(self->details);
    free(self->states);
    self->classic = NULL;
    self->simulators = NULL;
    self->details = NULL;
    self->states = NULL;
}

static void *create_part(void *self, uint32_t part, uint64_t *filled)
{
    const cw_atomics *atomics = self;
    group *created = group_at(atomics, part);
    size_t bytes = 0;
    for (uint32_t i = 0; i < created->count; i++)
        bytes += aligned_state_size(entry_at(atomics, created->first + i)->atomic.type);
    char *next_state = created->states = calloc(1, bytes);
    created->simulators = calloc(created->count, sizeof *created->simulators);
    created->details = calloc(created->count, sizeof *created->details);
    if (is_classic(atomics))
        created->classic =
            cw_classic_create(atomics->simulation, created->simulators, created->count, atomics->receivers);
    if (!created->states || !created->simulators || !created->details || (is_classic(atomics) && !created->classic)) {
        destroy_part(created);
        return NULL;
    }
    *filled = bytes;
    for (uint32_t i = 0; i < created->count; i++) {
        const cw_component_entry *entry = entry_at(atomics, created->first + i);
        created->simulators[i] = (cw_atomic){.type = entry->atomic.type,
                                             .state = (cw_atomic_state *)next_state,
                                             .first_output = entry->atomic.first_port + entry->atomic.input_count,
                                             .output_count = entry->atomic.output_count,
                                             .details = &created->details[i]};
        created->details[i] = (cw_atomic_details){.id = entry->id, .component = atomics->in_order[created->first + i]};
        created->details[i].lookahead = lookahead_of(atomics, entry);
        created->simulators[i].is_reversible = entry->atomic.extras->reverse;
        created->simulators[i].has_lookahead = created->details[i].lookahead;
        memcpy(created->simulators[i].state->user, initial_state(atomics, entry), entry->atomic.type->state_size);
        next_state += aligned_state_size(entry->atomic.type);
    }
    return created;
}

static void undivide(void *self)
{
    cw_atomics *atomics = self;
    cw_buffer_release(&atomics->groups);
    cw_buffer_release(&atomics->timed);
    cw_buffer_release(&atomics->slots);
    cw_buffer_release(&atomics->bag);
    free(atomics->in_order);
    free(atomics->homes);
    free(atomics->receivers);
    free(atomics);
}

const cw_atomic *cw_atomics_find(const cw_atomics *atomics, cw_component component)
{
    const group *holder = group_at(atomics, atomics->homes[component].group);
    return holder->simulators ? &holder->simulators[atomics->homes[component].slot] : NULL;
}

static void start(void *part, cw_node *node)
{
    const group *self = part;
    if (self->classic)
        cw_classic_start(self->classic, node);
    else
        cw_simulators_start(node, self->simulators, self->count);
}

static bool slot_precedes(const void *a, const void *b)
{
    return *(const cw_slot *)a < *(const cw_slot *)b;
}

/* Leaves the slots of all timers in `merged`, ascending and each once. */
static size_t merge_timers(const cw_mailbag *mail, const void **timed, cw_slot *merged)
{
    size_t count = 0, distinct = 0;
    for (size_t i = 0; i < mail->internal_count; i++)
        for (size_t k = 0; k < mail->internals[i].size / sizeof(cw_slot); k++)
            timed[count++] = (const cw_slot *)mail->internals[i].bytes + k;
    timed = cw_natural_sort(timed, count, slot_precedes);
    for (size_t i = 0; i < count; i++)
        if (!i || slot_precedes(timed[i - 1], timed[i]))
            merged[distinct++] = *(const cw_slot *)timed[i];
    return distinct;
}

/* A timer is never withdrawn, so one may be early or stale, or repeat another. */
static void collect(void *part, cw_node *node, const cw_mailbag *mail)
{
    const group *self = part;
    if (self->classic) {
        cw_classic_collect(self->classic, node);
        return;
    }
    cw_atomics *ensemble = self->ensemble;
    size_t count = 0, due = 0;
    for (size_t i = 0; i < mail->internal_count; i++)
        count += mail->internals[i].size / sizeof(cw_slot);
    if (!cw_buffer_reserve(&ensemble->timed, 2 * count * sizeof(void *)) ||
        !cw_buffer_reserve(&ensemble->slots, self->count * sizeof(cw_slot))) {
        cw_abandon(node->context, "out of memory");
        return;
    }
    cw_slot *imminent = ensemble->slots.data;
    const cw_slot *timed = mail->internal_count == 1 ? mail->internals[0].bytes : imminent;
    if (mail->internal_count != 1)
        count = merge_timers(mail, ensemble->timed.data, imminent);
    const int64_t now = node->now.ns;
    cw_atomic *simulators = self->simulators;
    for (size_t i = 0; i < count; i++) {
        const cw_slot slot = timed[i];
        if (__builtin_expect(simulators[slot].state->next_ns == now, 1))
            imminent[due++] = slot;
        else
            cw_simulator_renew_timer(node, &simulators[slot], slot);
    }
    cw_simulators_collect(node, simulators, imminent, due);
}

static void transition(void *part, cw_node *node, const cw_mailbag *mail)
{
    const group *self = part;
    cw_atomics *ensemble = self->ensemble;
    if (self->classic)
        cw_classic_receive(self->classic, node, mail);
    else if (cw_buffer_reserve(&ensemble->bag, mail->delivery_count * sizeof(cw_message)) &&
             cw_buffer_reserve(&ensemble->slots, self->count * sizeof(cw_slot)))
        cw_simulators_transition(node, self->simulators, mail, ensemble->receivers, ensemble->bag.data,
                                 ensemble->slots.data);
    else
        cw_abandon(node->context, "out of memory");
}

static void reverse(void *part, cw_node *node, const cw_mailbag *mail)
{
    const group *self = part;
    cw_atomics *ensemble = self->ensemble;
    if (cw_buffer_reserve(&ensemble->bag, mail->delivery_count * sizeof(cw_message)))
        cw_simulators_reverse(node, self->simulators, mail, ensemble->receivers, ensemble->bag.data);
    else
        cw_abandon(node->context, "out of memory");
}

static void visit(void *part, cw_state_visitor *visitor)
{
    const group *self = part;
    for (cw_atomic *atomic = self->simulators; atomic < self->simulators + self->count; atomic++) {
        visitor->region(visitor, atomic->state, cw_atomic_state_size(atomic->type));
        visitor->buffer(visitor, &atomic->details->extent);
    }
}

/* A model's own state may hold padding of any value, so it shows in the digest only through its behaviour. */
static uint64_t digest_state(const void *part)
{
    const group *self = part;
    uint64_t sum = 0;
    for (const cw_atomic *atomic = self->simulators; atomic < self->simulators + self->count; atomic++)
        sum += cw_hash_bytes(atomic->details->id, atomic->state, sizeof *atomic->state);
    return sum;
}

static cw_node_place locate(const void *self, uint32_t part)
{
    return (cw_node_place){.first_id = entry_at(self, group_at(self, part)->first)->id};
}

const cw_ensemble_type cw_atomics_type = {.divide = divide,
                                          .lp_of = lp_of,
                                          .part_of = part_of,
                                          .create_part = create_part,
                                          .destroy_part = destroy_part,
                                          .lookahead = lookahead,
                                          .facts = facts,
                                          .layout_hash = layout_hash,
                                          .undivide = undivide,
                                          .start = start,
                                          .collect = collect,
                                          .transition = transition,
                                          .reverse = reverse,
                                          .visit = visit,
                                          .digest_state = digest_state,
                                          .locate = locate};
