#include "tests/celldevs/space/random_model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "celldevs/space/setup.h"

enum { MOST_COMPONENTS = 40, MOST_NEIGHBORS = 6, LONGEST_EXTENT = 5 };

uint32_t draw_below(cw_random *random, uint64_t count)
{
    return (uint32_t)(cw_random_bits(random) % count);
}

/* ---- An atomic model whose every choice depends on all that it has seen, in order ---- */

typedef struct {
    uint64_t memory;
    int64_t advance;
    int64_t busy_at;
    int64_t lookahead;
    uint64_t instant_replies; /* at `busy_at`; bounding them ends every zero-delay loop */
} mixer;

static void choose_advance(cw_simulator *simulator, mixer *self, int64_t unchanged)
{
    const int64_t now = cw_simulator_now(simulator);
    self->instant_replies = now == self->busy_at ? self->instant_replies : 0;
    self->busy_at = now;
    const uint64_t choice = (self->memory ^ cw_random_bits(cw_simulator_random(simulator))) % 8;
    if (!self->lookahead && choice < 2 && self->instant_replies++ < 2)
        self->advance = 0;
    else
        self->advance = choice == 2 ? unchanged : (int64_t)(choice % 4 + 1) * CW_MILLISECOND;
    if (choice == 7 && self->memory % 16 == 0)
        cw_simulator_use_saving(
            simulator,
            cw_saving_named(CW_NAMES("periodic:3", "copy", "delta", "reverse")[self->memory / 16 % 4], NULL));
}

static int64_t mixer_advance(const void *state)
{
    return ((const mixer *)state)->advance;
}

static int64_t mixer_lookahead(const void *state)
{
    return ((const mixer *)state)->lookahead;
}

static void mixer_output(cw_simulator *simulator, const void *state)
{
    const mixer *self = state;
    const cw_buffer *extent = cw_simulator_extent(simulator);
    const uint64_t mixed = cw_hash_bytes(self->memory, extent->data, extent->size);
    for (uint32_t i = 0; i <= mixed % 2; i++)
        cw_emit(simulator, (uint32_t)(mixed >> (8 + i)) % 2, (double)((mixed >> (16 + 4 * i)) % 5));
}

static void mixer_internal(cw_simulator *simulator, void *state)
{
    mixer *self = state;
    cw_simulator_remember(simulator, self, sizeof *self);
    self->memory = cw_hash_pair(self->memory, 1);
    choose_advance(simulator, self, CW_NEVER);
}

static bool mixer_listens(const void *state, const cw_message *bag, size_t count)
{
    return ((const mixer *)state)->advance != CW_NEVER || count > 1 || bag[0].value.numbers[0] != 0;
}

static uint64_t hash_bag(const cw_message *bag, size_t count)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = cw_hash_bytes(hash + bag[i].port, bag[i].value.numbers, sizeof(double));
    return hash;
}

/* The memory can be had back only with the very bag of the transition. */
static void mixer_reverse(cw_simulator *simulator, void *state, bool imminent, const cw_message *bag, size_t count)
{
    mixer *self = state;
    if (count) {
        cw_simulator_recall(simulator, self, sizeof *self);
        self->memory -= hash_bag(bag, count);
    }
    if (imminent)
        cw_simulator_recall(simulator, self, sizeof *self);
}

static void mixer_external(cw_simulator *simulator, void *state, int64_t elapsed, const cw_message *bag, size_t count)
{
    mixer *self = state, masked = *self;
    masked.memory += hash_bag(bag, count);
    cw_simulator_remember(simulator, &masked, sizeof masked);
    if (!mixer_listens(state, bag, count))
        return;
    for (size_t i = 0; i < count; i++)
        self->memory =
            cw_hash_bytes(self->memory + bag[i].port + (uint64_t)elapsed, bag[i].value.numbers, sizeof(double));
    cw_buffer *extent = cw_simulator_extent(simulator);
    extent->size = extent->size < LONGEST_EXTENT * sizeof self->memory ? extent->size : 0;
    if (!cw_buffer_append(extent, &self->memory, sizeof self->memory))
        cw_simulator_fail(simulator, "out of memory");
    choose_advance(simulator, self,
                   self->advance > elapsed && self->advance != CW_NEVER ? self->advance - elapsed : CW_NEVER);
}

#define MIXER                                                                                                          \
    .name = "mixer", .inputs = CW_NAMES("b", "a"), .outputs = CW_NAMES("x", "y"), .state_size = sizeof(mixer),         \
    .time_advance = mixer_advance, .output = mixer_output, .internal = mixer_internal, .external = mixer_external,     \
    .needs_save = mixer_listens, .lookahead = mixer_lookahead

static const cw_atomic_type mixer_types[] = {{MIXER}, {MIXER, .reverse = mixer_reverse}};

/* ---- Cells of the same kind ---- */

enum { BUSY_AT, INSTANT_REPLIES };

static int64_t choose_delay(cw_cell *cell, const cell_behaviour *behaviour, uint64_t choice)
{
    const double now = (double)cw_cell_now(cell);
    double *busy_at = cw_cell_variable(cell, BUSY_AT), *replies = cw_cell_variable(cell, INSTANT_REPLIES);
    *replies = *busy_at == now ? *replies : 0;
    *busy_at = now;
    if (behaviour->zero_delay_one_in && choice % behaviour->zero_delay_one_in == 0 && ++*replies < 3)
        return 0;
    return (int64_t)(1 + (choice >> 8) % behaviour->delay_choices) * CW_MILLISECOND;
}

static bool sees_only_background(const cw_cell *cell, const cell_behaviour *behaviour)
{
    bool only = isnan(cw_cell_broadcast(cell, 0));
    for (uint32_t k = 0; only && k < behaviour->neighbor_count; k++) {
        const double seen = cw_cell_neighbor(cell, k, k % behaviour->ports);
        only = seen == behaviour->background || isnan(seen);
    }
    return only;
}

static void cell_transition(cw_cell *cell, const void *parameters)
{
    const cell_behaviour *behaviour = parameters;
    if (behaviour->spreads && sees_only_background(cell, behaviour))
        return;
    cw_random random = cw_cell_draws(cell);
    const double weather = cw_cell_broadcast(cell, 0);
    uint64_t mixed = cw_hash_bytes(behaviour->salt + cw_random_bits(&random) % 2, &weather, sizeof weather);
    for (uint32_t k = 0; k < behaviour->neighbor_count; k++) {
        const double seen = cw_cell_neighbor(cell, k, k % behaviour->ports);
        mixed = cw_hash_bytes(mixed, &seen, sizeof seen);
    }
    for (uint32_t port = 0; port < behaviour->ports; port++) {
        mixed = cw_hash_pair(mixed, port);
        const double value = mixed % 7 ? (double)(mixed % 4) : NAN;
        if ((mixed >> 4) % 3)
            cw_cell_publish(cell, port, value, choose_delay(cell, behaviour, mixed >> 16));
    }
}

static double initial_value(const int64_t *position, const void *parameters)
{
    const cell_behaviour *behaviour = parameters;
    if (behaviour->spreads)
        return behaviour->background + (position[0] == behaviour->source_row);
    return (double)(cw_hash_pair(behaviour->salt, (uint64_t)position[0]) % 3);
}

/* ---- Drawing the structure ---- */

typedef struct {
    cw_component id, parent;
} part;

typedef struct {
    cw_random random;
    cw_model *model;
    part parts[MOST_COMPONENTS];
    uint32_t count;
    bool promises; /* most of its parts have a lookahead */
    bool promises_all;
    bool unbound; /* some part has none */
    bool linked;
} builder;

static const char *const input_names[] = {"a", "b"}, *const output_names[] = {"x", "y"};

static cw_component draw_holder(builder *build, uint32_t coupled_count)
{
    return build->parts[draw_below(&build->random, coupled_count)].id;
}

static void link_cells(builder *build, cw_space *space, const cw_space_type *type)
{
    const cw_component id = cw_space_component(space);
    for (uint32_t i = draw_below(&build->random, 5); i > 0; i--) {
        int64_t from[CW_MAX_DIMENSIONS], to[CW_MAX_DIMENSIONS];
        for (uint32_t d = 0; d < type->dimensions; d++) {
            from[d] = draw_below(&build->random, (uint64_t)type->size[d]);
            to[d] = draw_below(&build->random, (uint64_t)type->size[d]);
        }
        cw_link(build->model, cw_cell_output_port(space, from, "out"),
                cw_output(build->model, id, output_names[i % 2]));
        cw_link(build->model, cw_input(build->model, id, "b"), cw_cell_input_port(space, to, "poke"));
    }
}

static void add_space(builder *build, cw_component parent, const char *name, cell_behaviour *behaviour)
{
    cw_random *random = &build->random;
    static const uint32_t longest_side[] = {60, 14, 6};
    int32_t neighbors[MOST_NEIGHBORS * 3] = {0};
    cw_space_type type = {.dimensions = 1 + draw_below(random, 3),
                          .neighbors = neighbors,
                          .variables = CW_NAMES("busy_at", "replies"),
                          .broadcasts = CW_NAMES("a"),
                          .transition = cell_transition,
                          .initial_value = initial_value,
                          .parameters = behaviour};
    type.wrapped = draw_below(random, 2);
    type.delay = draw_below(random, 2) ? CW_INERTIAL : CW_TRANSPORT;
    type.neighbor_count = behaviour->neighbor_count = 2 + draw_below(random, MOST_NEIGHBORS - 1);
    behaviour->ports = 1 + draw_below(random, 2);
    behaviour->salt = cw_random_bits(random);
    behaviour->zero_delay_one_in = draw_below(random, 2) ? 6 : 1000;
    if (build->promises && (draw_below(random, 8) || build->promises_all)) {
        type.delay = CW_TRANSPORT;
        type.lookahead = CW_MILLISECOND;
        behaviour->zero_delay_one_in = 0;
    }
    build->unbound |= !type.lookahead;
    behaviour->delay_choices = 1 + draw_below(random, 5);
    type.ports = behaviour->ports > 1 ? CW_NAMES("second") : NULL;
    for (uint32_t d = 0; d < type.dimensions; d++)
        type.size[d] = 1 + draw_below(random, longest_side[type.dimensions - 1]);
    behaviour->spreads = draw_below(random, 2);
    behaviour->background = draw_below(random, 2);
    behaviour->source_row = draw_below(random, (uint64_t)type.size[0]);
    const uint32_t reach = draw_below(random, 4) ? 1 : 3;
    for (uint32_t i = type.dimensions; i < type.neighbor_count * type.dimensions; i++)
        neighbors[i] = (int32_t)draw_below(random, 2 * reach + 1) - (int32_t)reach;
    cw_space *space = cw_add_space(build->model, parent, name, &type);
    /* With no delay, a cell linked to itself could loop for ever. */
    cw_space_set_up(
        space, &(cw_space_setup){.local_rules = CW_NO_RULES,
                                 .width = 1,
                                 .default_delay = CW_MILLISECOND,
                                 .background = {.kind = CW_NUMBER, .length = 1, .numbers = &behaviour->background}});
    if (build->linked)
        link_cells(build, space, &type);
    build->parts[build->count++] = (part){cw_space_component(space), parent};
}

/* An output of a child or an input of `holder`, to an input of a child or an output of `holder`; never both its own. */
static void add_link(builder *build, cw_component holder)
{
    const part *from = &build->parts[draw_below(&build->random, build->count)];
    const part *to = &build->parts[draw_below(&build->random, build->count)];
    const uint32_t ports = draw_below(&build->random, 4);
    const bool from_child = from->parent == holder, to_child = to->parent == holder;
    if (!from_child && !to_child)
        return;
    const cw_port source = from_child ? cw_output(build->model, from->id, output_names[ports % 2])
                                      : cw_input(build->model, holder, input_names[ports % 2]);
    cw_link(build->model, source,
            to_child ? cw_input(build->model, to->id, input_names[ports / 2])
                     : cw_output(build->model, holder, output_names[ports / 2]));
}

static void add_input_events(builder *build, int64_t stop_ms)
{
    for (uint32_t i = draw_below(&build->random, 6); i > 0; i--) {
        const double number = i;
        const int64_t ns = draw_below(&build->random, (uint64_t)stop_ms) * CW_MILLISECOND;
        cw_add_input_event(build->model, i == 1 ? 0 : ns, cw_input(build->model, CW_TOP, input_names[i % 2]),
                           (cw_value){.kind = CW_NUMBER, .length = 1, .numbers = &number});
    }
}

void random_model_make(random_model *made, uint64_t seed)
{
    cw_error error;
    builder build = {.random = cw_random_at(seed, 0, (cw_time){0}, 0), .model = cw_model_create(&error)};
    build.parts[build.count++] = (part){CW_TOP, UINT32_MAX};
    const uint32_t spaces = draw_below(&build.random, MOST_RANDOM_SPACES + 1),
                   coupled = 1 + draw_below(&build.random, 4);
    const uint32_t atomics = spaces && draw_below(&build.random, 3) == 0 ? 0 : 2 + draw_below(&build.random, 24);
    build.promises = draw_below(&build.random, 3) == 0;
    build.promises_all = build.promises && seed / 4 % 3;
    build.linked = atomics || draw_below(&build.random, 2);
    char name[32];
    for (uint32_t i = 1; i < coupled + atomics + spaces; i++) {
        const cw_component parent = draw_holder(&build, i < coupled ? i : coupled);
        const mixer first = {
            .memory = cw_random_bits(&build.random),
            .advance = i % 3 * CW_MILLISECOND,
            .lookahead = build.promises && (draw_below(&build.random, 8) || build.promises_all) ? CW_MILLISECOND : 0};
        build.unbound |= i >= coupled && i < coupled + atomics && !first.lookahead;
        snprintf(name, sizeof name, "m%u", i);
        if (i < coupled)
            build.parts[build.count++] = (part){cw_add_coupled(build.model, parent, name), parent};
        else if (i < coupled + atomics)
            build.parts[build.count++] =
                (part){cw_add_atomic(build.model, parent, name, &mixer_types[i % 4 != 0], &first), parent};
        else
            add_space(&build, parent, name, &made->behaviours[i - coupled - atomics]);
    }
    for (uint32_t i = 0; i < 3 * build.count + 4; i++)
        add_link(&build, draw_holder(&build, coupled));
    const int64_t stop_ms = 8 + draw_below(&build.random, 20);
    add_input_events(&build, stop_ms);
    made->model = build.model;
    made->has_lookahead = !build.unbound;
    made->stop_ns = stop_ms * CW_MILLISECOND;
}
