#include "devs/model.h"

#include <stdarg.h>
#include <stdlib.h>

#include "kernel/layer.h"

enum { LONGEST_NAME = 255, DEEPEST_NESTING = 10000 };

uint32_t cw_model_mistake(cw_model *model, const char *format, ...)
{
    if (!model->mistaken) {
        va_list arguments;
        va_start(arguments, format);
        cw_error_set_list(&model->mistake, format, arguments);
        va_end(arguments);
    }
    model->mistaken = true;
    return CW_NONE;
}

bool cw_model_check(const cw_model *model, cw_error *error)
{
    return !model->mistaken || cw_error_set(error, "%s", model->mistake.message);
}

static uint32_t append(cw_model *model, cw_buffer *array, const void *item, size_t size)
{
    const size_t index = array->size / size;
    if (model->mistaken || index >= CW_NONE - 1 || !cw_buffer_append(array, item, size))
        return cw_model_mistake(model, "the model is too large for memory");
    return (uint32_t)index;
}

typedef struct {
    const cw_model *model;
    const char *text;
} name_key;

static bool name_matches(const void *key, uint32_t item)
{
    const name_key *wanted = key;
    return !strcmp(cw_name_text(wanted->model, item), wanted->text);
}

cw_name cw_model_name(cw_model *model, const char *text)
{
    const size_t length = text ? strlen(text) : 0;
    if (!length || length > LONGEST_NAME)
        return cw_model_mistake(model, "a name has from 1 to %d bytes, unlike '%.60s'", LONGEST_NAME, text ? text : "");
    const uint64_t hash = cw_hash_bytes(0, text, length);
    cw_name name = cw_table_find(&model->name_index, hash, name_matches, &(name_key){model, text});
    if (name != CW_NONE)
        return name;
    char *copy = strdup(text);
    name = copy ? append(model, &model->names, &copy, sizeof copy) : CW_NONE;
    if (name == CW_NONE)
        free(copy);
    if (name == CW_NONE || !cw_table_add(&model->name_index, hash, name))
        return cw_model_mistake(model, "out of memory");
    return name;
}

static const cw_component_entry *find_component(cw_model *model, cw_component component)
{
    if (component >= CW_COUNT(model->components, cw_component_entry))
        cw_model_mistake(model, "there is no component %u", component);
    return model->mistaken ? NULL : cw_component_at(model, component);
}

static cw_component add_component(cw_model *model, cw_component parent, const char *name, cw_component_entry entry)
{
    const cw_component_entry *above = find_component(model, parent);
    entry.name = cw_model_name(model, name);
    if (model->mistaken)
        return CW_NONE;
    if (above->kind != CW_COUPLED)
        return cw_model_mistake(model, "%s cannot hold %s: it is not a plain coupled model",
                                cw_name_text(model, above->name), name);
    if (above->depth == DEEPEST_NESTING)
        return cw_model_mistake(model, "%s is nested more than %d deep", name, DEEPEST_NESTING);
    entry.parent = parent;
    entry.depth = above->depth + 1;
    entry.first_child = entry.last_child = entry.next_sibling = CW_NONE;
    const cw_component added = append(model, &model->components, &entry, sizeof entry);
    if (added != CW_NONE) {
        cw_component_entry *holder = cw_component_at(model, parent);
        *(holder->last_child == CW_NONE ? &holder->first_child
                                        : &cw_component_at(model, holder->last_child)->next_sibling) = added;
        holder->last_child = added;
    }
    return added;
}

cw_model *cw_model_create(cw_error *error)
{
    cw_model *model = calloc(1, sizeof *model);
    if (model) {
        const cw_component_entry top = {.kind = CW_COUPLED,
                                        .name = cw_model_name(model, "top"),
                                        .parent = CW_NONE,
                                        .first_child = CW_NONE,
                                        .last_child = CW_NONE,
                                        .next_sibling = CW_NONE};
        if (append(model, &model->components, &top, sizeof top) == CW_TOP)
            return model;
    }
    cw_model_destroy(model);
    cw_error_set(error, "out of memory");
    return NULL;
}

void cw_model_destroy(cw_model *model)
{
    if (!model)
        return;
    for (cw_component i = 0; i < CW_COUNT(model->components, cw_component_entry); i++) {
        const cw_component_entry *entry = cw_component_at(model, i);
        if (entry->kind == CW_ENSEMBLE && entry->ensemble.type->destroy)
            entry->ensemble.type->destroy(entry->ensemble.self);
    }
    for (size_t i = 0; i < CW_COUNT(model->names, char *); i++)
        free(((char **)model->names.data)[i]);
    cw_buffer *arrays[] = {&model->components,     &model->ports,        &model->links, &model->input_events,
                           &model->initial_states, &model->input_values, &model->names, &model->selected};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        cw_buffer_release(arrays[i]);
    cw_table_release(&model->name_index);
    cw_table_release(&model->port_index);
    free(model);
}

cw_component cw_add_coupled(cw_model *model, cw_component parent, const char *name)
{
    return add_component(model, parent, name, (cw_component_entry){.kind = CW_COUPLED});
}

cw_component cw_add_ensemble(cw_model *model, cw_component parent, const char *name, const cw_ensemble_type *type,
                             void *self, uint64_t members)
{
    return add_component(model, parent, name,
                         (cw_component_entry){.kind = CW_ENSEMBLE, .ensemble = {type, self, members}});
}

static uint32_t add_atomic_ports(cw_model *model, cw_component atomic, cw_direction direction, const char *const *names)
{
    uint32_t count = 0;
    for (; names && names[count]; count++) {
        const cw_port_entry port = {CW_OWN_PORT, atomic, cw_model_name(model, names[count]), direction, count};
        append(model, &model->ports, &port, sizeof port);
    }
    return count;
}

/* Copies the bytes, or zeros, to an offset that is aligned to 8. */
static size_t store(cw_model *model, cw_buffer *pool, const void *bytes, size_t size)
{
    const size_t at = pool->size;
    if (!cw_buffer_resize(pool, at + cw_padded(size + !at)))
        cw_model_mistake(model, "the model is too large for memory");
    else if (bytes && size)
        memcpy((char *)pool->data + at, bytes, size);
    return at;
}

static cw_component add_atomic(cw_model *model, cw_component parent, const char *name, const cw_atomic_type *type,
                               const void *initial_state)
{
    static const cw_atomic_type no_extras = {0};
    const cw_component added = add_component(model, parent, name, (cw_component_entry){.kind = CW_ATOMIC});
    if (added == CW_NONE)
        return added;
    cw_component_entry *entry = cw_component_at(model, added);
    model->has_atomics = true;
    entry->atomic.type = type;
    entry->atomic.extras = &no_extras;
    entry->atomic.lp = CW_NONE;
    entry->atomic.state_at = store(model, &model->initial_states, initial_state, type->state_size);
    entry->atomic.first_port = (cw_port)CW_COUNT(model->ports, cw_port_entry);
    entry->atomic.input_count = add_atomic_ports(model, added, CW_INPUT, type->inputs);
    entry->atomic.output_count = add_atomic_ports(model, added, CW_OUTPUT, type->outputs);
    return added;
}

void cw_place_atomic(cw_model *model, cw_component atomic, uint32_t lp)
{
    const cw_component_entry *entry = find_component(model, atomic);
    if (entry && entry->kind == CW_ATOMIC)
        cw_component_at(model, atomic)->atomic.lp = lp;
    else if (entry)
        cw_model_mistake(model, "%s is not an atomic model", cw_name_text(model, entry->name));
}

void cw_set_order(cw_model *model, cw_order order)
{
    if (order > CW_ORDER_CLASSIC || model->in_use)
        cw_model_mistake(model, "the order is a cw_order, and is set before the simulation is created");
    else
        model->order = order;
}

cw_order cw_model_order(const cw_model *model)
{
    const bool classic = model->order ? model->order == CW_ORDER_CLASSIC : model->prefers_classic_order;
    return classic && model->has_atomics ? CW_ORDER_CLASSIC : CW_ORDER_PARALLEL;
}

void cw_select(cw_model *model, cw_component component)
{
    if (component == CW_TOP)
        cw_model_mistake(model, "top has no siblings to be selected from");
    else if (find_component(model, component))
        append(model, &model->selected, &component, sizeof component);
}

bool cw_model_can_be_stored(const cw_model *model, cw_error *error)
{
    for (cw_component i = 0; i < CW_COUNT(model->components, cw_component_entry); i++) {
        const cw_component_entry *entry = cw_component_at(model, i);
        if (entry->kind == CW_ATOMIC && entry->atomic.extras->never_speculates)
            return cw_error_set(
                error,
                "a checkpoint cannot hold %s: like every model written in C++, it never speculates, and "
                "may keep its state in pointers, statics and open files, which cannot be copied. Run "
                "without --checkpoint and --resume",
                cw_name_text(model, entry->name));
    }
    return cw_model_order(model) != CW_ORDER_CLASSIC ||
           cw_error_set(error, "a checkpoint cannot hold atomic models that run in the classic order, as they never "
                               "speculate and so save no state. Use --order parallel, or no checkpoints");
}

typedef struct {
    const cw_model *model;
    cw_port_entry port;
} port_key;

static uint64_t hash_port(const cw_port_entry *port)
{
    return cw_hash_pair(cw_hash_pair(port->member, port->component), 2 * (uint64_t)port->name + port->direction);
}

static bool port_matches(const void *key, uint32_t item)
{
    const port_key *wanted = key;
    const cw_port_entry *port = cw_port_at(wanted->model, item);
    return port->member == wanted->port.member && port->component == wanted->port.component &&
           port->name == wanted->port.name && port->direction == wanted->port.direction;
}

cw_port cw_find_port(const cw_model *model, cw_component component, uint64_t member, cw_direction direction,
                     cw_name name)
{
    const port_key key = {model, {member, component, name, direction, 0}};
    return cw_table_find(&model->port_index, hash_port(&key.port), port_matches, &key);
}

cw_port cw_member_port(cw_model *model, cw_component ensemble, uint64_t member, cw_direction direction,
                       const char *name)
{
    const cw_port_entry entry = {member, ensemble, cw_model_name(model, name), direction, CW_NONE};
    cw_port port = cw_find_port(model, ensemble, member, direction, entry.name);
    if (port != CW_NONE)
        return port;
    port = append(model, &model->ports, &entry, sizeof entry);
    if (port == CW_NONE || !cw_table_add(&model->port_index, hash_port(&entry), port))
        return cw_model_mistake(model, "out of memory");
    return port;
}

static cw_port own_port(cw_model *model, cw_component component, cw_direction direction, const char *name)
{
    const cw_component_entry *entry = find_component(model, component);
    if (!entry)
        return CW_NONE;
    if (entry->kind != CW_ATOMIC)
        return cw_member_port(model, component, CW_OWN_PORT, direction, name);
    const char *const *names = direction == CW_INPUT ? entry->atomic.type->inputs : entry->atomic.type->outputs;
    for (uint32_t i = 0; name && names && names[i]; i++)
        if (!strcmp(names[i], name))
            return entry->atomic.first_port + (direction == CW_INPUT ? 0 : entry->atomic.input_count) + i;
    return cw_model_mistake(model, "%s has no %s port '%s'", cw_name_text(model, entry->name),
                            direction == CW_INPUT ? "input" : "output", name ? name : "");
}

cw_port cw_input(cw_model *model, cw_component component, const char *name)
{
    return own_port(model, component, CW_INPUT, name);
}

cw_port cw_output(cw_model *model, cw_component component, const char *name)
{
    return own_port(model, component, CW_OUTPUT, name);
}

static const cw_port_entry *find_port(cw_model *model, cw_port port)
{
    if (port >= CW_COUNT(model->ports, cw_port_entry))
        cw_model_mistake(model, "there is no port %u", port);
    return model->mistaken ? NULL : cw_port_at(model, port);
}

/* The coupled model in which the port can be an end of a link, where a child's port faces the way `of_child` says. */
static cw_component scope_of(const cw_model *model, const cw_port_entry *port, cw_direction of_child)
{
    const cw_component_entry *owner = cw_component_at(model, port->component);
    if (port->member != CW_OWN_PORT)
        return port->direction == of_child ? port->component : CW_NONE;
    if (port->direction == of_child)
        return owner->parent;
    return owner->kind == CW_ATOMIC ? CW_NONE : port->component;
}

void cw_link(cw_model *model, cw_port from, cw_port to)
{
    const cw_port_entry *source = find_port(model, from), *target = find_port(model, to);
    if (!source || !target)
        return;
    const cw_component scope = scope_of(model, source, CW_OUTPUT);
    if (scope == CW_NONE || scope != scope_of(model, target, CW_INPUT))
        cw_model_mistake(
            model,
            "cannot link %s@%s to %s@%s: within one coupled model, a link runs from its input or a "
            "child's output, to a child's input or its output",
            cw_name_text(model, source->name), cw_name_text(model, cw_component_at(model, source->component)->name),
            cw_name_text(model, target->name), cw_name_text(model, cw_component_at(model, target->component)->name));
    append(model, &model->links, &(cw_link_entry){from, to}, sizeof(cw_link_entry));
}

void cw_add_input_event(cw_model *model, int64_t ns, cw_port port, cw_value value)
{
    const cw_port_entry *entry = find_port(model, port);
    if (!cw_value_is_sound(value))
        cw_model_mistake(model, "in an input event, " CW_UNSOUND_VALUE);
    if (!entry || model->mistaken)
        return;
    if (entry->component != CW_TOP || entry->direction != CW_INPUT || ns < 0)
        cw_model_mistake(model, "an input event needs an input port of top, and a time from 0 on");
    const size_t value_at = store(model, &model->input_values, value.bytes, cw_value_bytes(value.kind, value.length));
    const cw_input_event event = {ns, port, value.kind, value.length, value_at};
    append(model, &model->input_events, &event, sizeof event);
}

cw_component cw_add_atomic(cw_model *model, cw_component parent, const char *name, const cw_atomic_type *type,
                           const void *initial_state)
{
    const cw_component added = add_atomic(model, parent, name, type, initial_state);
    if (!model->mistaken) {
        cw_component_at(model, added)->atomic.extras = type;
        model->prefers_classic_order |= type->prefers_classic_order;
    }
    return added;
}

#undef cw_add_atomic
CW_API cw_component cw_add_atomic(cw_model *model, cw_component parent, const char *name, const cw_atomic_type *type,
                                  const void *initial_state);
cw_component cw_add_atomic(cw_model *model, cw_component parent, const char *name, const cw_atomic_type *type,
                           const void *initial_state)
{
    return add_atomic(model, parent, name, type, initial_state);
}
