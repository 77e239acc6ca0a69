#include "celldevs/space/ports.h"

#include "celldevs/space/delays.h"
#include "celldevs/space/emission.h"
#include "celldevs/space/evaluation.h"
#include "celldevs/space/saving.h"
#include "devs/layer.h"

static cw_port find_port(const cw_pass *pass, size_t place, cw_direction direction, cw_name name)
{
    const cw_space *space = pass->space;
    return cw_find_port(space->model, space->component, cw_block_cell_id(pass->block, place) - space->id - 1, direction,
                        name);
}

static size_t place_of(const cw_pass *pass, const cw_port_entry *port)
{
    int64_t position[CW_MAX_DIMENSIONS];
    cw_space_position(pass->space,
                      port->member == CW_ALL_MEMBERS ? pass->block->first_id - pass->space->id - 1 : port->member,
                      position);
    return cw_block_place(pass->block, position);
}

static void refuse_input(cw_pass *pass, const cw_port_entry *port, cw_value value)
{
    cw_pass_fail(pass, place_of(pass, port), pass->space->setup.where,
                 "the port %s received %s, which this space cannot hold", cw_name_text(pass->space->model, port->name),
                 value.kind == CW_TUPLE ? "an empty tuple or one longer than its model declared" : "raw bytes");
}

/* Every block does so at the same time, and holds both layers with their halos. */
static void reload_layer(cw_pass *pass, double index)
{
    const cw_space *space = pass->space;
    const cw_reload *reload = &space->setup.reloads[(uint32_t)index];
    double *layer = cw_block_value(pass->block, space->planes.layers + reload->layer, 0);
    const size_t bytes = cw_plane_doubles(space) * sizeof *layer;
    cw_save(pass->node->context, layer, bytes, 0);
    memcpy(layer, cw_block_value(pass->block, space->planes.layers + reload->source, 0), bytes);
}

bool cw_record_inputs(cw_pass *pass, const cw_mailbag *mail)
{
    cw_node *node = pass->node;
    bool broadcast = false;
    for (size_t i = 0; i < mail->delivery_count; i++) {
        const cw_port_entry *port = cw_port_at(pass->space->model, mail->deliveries[i]->port);
        const cw_value value = cw_delivered_value(mail->deliveries[i]);
        const bool to_all = port->member == CW_ALL_MEMBERS;
        const size_t slot = to_all ? port->index : cw_cell_port_of(pass->space, mail->deliveries[i]->port)->slot;
        if (!cw_value_fits(value, pass->width)) {
            refuse_input(pass, port, value);
            continue;
        }
        if (!to_all && cw_node_saves_on(node, 'X'))
            cw_save_whole_cell(pass, place_of(pass, port));
        if (!to_all || pass->block->first_id == pass->space->id + 1)
            cw_log_content(node, CW_STAGE_TRANSITION, 'X', pass->space->id + (to_all ? 0 : port->member + 1), 0,
                           port->name, value);
        cw_save(node->context, pass->block->inputs + slot * pass->width, pass->width * sizeof(double), 0);
        cw_store_value(pass->block->inputs + slot * pass->width, pass->width, value);
        if (to_all && pass->space->setup.reload_count && slot + 1 == pass->space->broadcast_count)
            reload_layer(pass, value.numbers[0]);
        broadcast |= to_all;
    }
    return broadcast;
}

static uint32_t index_among_inputs(const cw_pass *pass, cw_name name)
{
    const char *const *names = pass->space->setup.scope->inputs;
    uint32_t index = 0;
    while (names[index] && pass->input_names[index] != name)
        index++;
    return index;
}

static void handle_input(cw_pass *pass, size_t place, const cw_delivery *delivery)
{
    const int32_t rules = cw_cell_port_of(pass->space, delivery->port)->rules;
    const cw_value value = cw_delivered_value(delivery);
    if (rules != CW_NO_RULES) {
        pass->frame.this_port = index_among_inputs(pass, cw_port_at(pass->space->model, delivery->port)->name);
        cw_evaluate_with(pass, place, rules);
    } else if (cw_value_fits(value, pass->width)) {
        cw_store_value(pass->value, pass->width, value);
        if (cw_is_change(pass, place, 0, pass->value))
            cw_schedule_change(pass, place, 0, pass->value, pass->space->setup.default_delay);
        cw_finish_cell(pass, place);
    }
}

static void list_from_set(cw_cell_set *woken)
{
    size_t kept = 0;
    for (size_t i = 0; i < woken->count; i++) {
        const uint32_t place = woken->list[i];
        woken->list[kept] = place;
        kept += cw_has(woken->set, place);
        cw_exclude(woken->set, place);
    }
    woken->count = kept;
}

uint64_t cw_handle_inputs(cw_pass *pass, const cw_mailbag *mail)
{
    uint64_t previous = CW_ALL_MEMBERS, unwoken = 0;
    for (size_t i = 0; i < pass->woken.count; i++)
        cw_include(pass->woken.set, pass->woken.list[i]);
    for (size_t i = 0; i < mail->delivery_count; i++) {
        const cw_port_entry *port = cw_port_at(pass->space->model, mail->deliveries[i]->port);
        const size_t place = place_of(pass, port);
        if (port->member == CW_ALL_MEMBERS || !cw_has(pass->block->active, place))
            continue;
        if (port->member == previous) {
            cw_node_count(pass->node, CW_SKIPPED_INPUT, cw_block_cell_id(pass->block, place), 1);
            continue;
        }
        previous = port->member;
        if (!cw_has(pass->woken.set, place)) {
            unwoken++;
            cw_observe_transition(pass, place);
        }
        cw_exclude(pass->woken.set, place);
        handle_input(pass, place, mail->deliveries[i]);
    }
    list_from_set(&pass->woken);
    return unwoken;
}

static void route_published(cw_pass *pass, size_t place, uint32_t port, const double *value)
{
    const cw_port linked = find_port(pass, place, CW_OUTPUT, pass->space->sent_names[port]);
    if (linked != CW_NONE)
        cw_node_route(pass->node, linked, cw_value_of(value, pass->width), 0);
}

/* Notes may repeat, so `emitted` serves to route each cell once. */
static void route_all_ports(cw_pass *pass, size_t place)
{
    if (cw_cell_set_add(&pass->emitted, place))
        for (uint32_t port = 0; port < pass->space->port_count; port++)
            route_published(pass, place, port, cw_pass_value(pass, pass->reference, port, place));
}

static void collect_entry(cw_pass *pass, const cw_entry *entry)
{
    if (entry->kind == CW_ENTRY_CELL)
        route_published(pass, entry->place, entry->port, (const double *)(entry + 1));
    else if (entry->kind == CW_ENTRY_TIMER && cw_timer_of(pass, entry->place) == pass->node->now.ns)
        route_all_ports(pass, entry->place);
    for (size_t word = 0; entry->kind == CW_ENTRY_START && word < pass->space->layout.words; word++)
        CW_FOR_EACH_BIT (place, word, pass->block->linked[word] & pass->block->active[word])
            route_all_ports(pass, place);
}

void cw_collect_linked(cw_pass *pass, const cw_mailbag *mail)
{
    for (const cw_internal_event *internal = mail->internals; internal < mail->internals + mail->internal_count;
         internal++) {
        const cw_entry *end = (const cw_entry *)((const char *)internal->bytes + internal->size);
        for (const cw_entry *entry = internal->bytes; entry < end; entry = cw_next_entry(entry, pass->width))
            collect_entry(pass, entry);
    }
    cw_cell_set_clear(&pass->emitted);
}

void cw_read_cell_port(const cw_frame *frame, ptrdiff_t cell, uint32_t input, double *value)
{
    const cw_pass *pass = (const cw_pass *)frame;
    const cw_port port = find_port(pass, (size_t)cell, CW_INPUT, pass->input_names[input]);
    if (port == CW_NONE)
        cw_store_number(value, pass->width, NAN);
    else
        cw_copy_value(value, pass->block->inputs + (size_t)cw_cell_port_of(pass->space, port)->slot * pass->width,
                      pass->width);
}

void cw_send_from_cell(cw_frame *frame, ptrdiff_t cell, uint32_t output, const double *value)
{
    cw_pass *pass = (cw_pass *)frame;
    const cw_name name = pass->output_names[output];
    const cw_value sent = cw_value_of(value, pass->width);
    const uint64_t id = cw_block_cell_id(pass->block, (size_t)cell);
    const cw_port port = find_port(pass, (size_t)cell, CW_OUTPUT, name);
    cw_node_passes(pass->node, 'Y');
    cw_log_content(pass->node, CW_STAGE_TRANSITION, 'Y', id, pass->space->id, name, sent);
    if (pass->digested)
        cw_node_digest(pass->node, id, name, sent, 0);
    if (port != CW_NONE)
        cw_node_route(pass->node, port, sent, 0);
}
