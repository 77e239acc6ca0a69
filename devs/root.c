#include "devs/root.h"

#include "devs/flat_coordinator.h"
#include "devs/message_log.h"

static bool divide(void *self, const cw_division *division, uint32_t *parts, cw_error *error)
{
    (void)self;
    (void)division;
    (void)error;
    *parts = 1;
    return true;
}

static uint32_t lp_of(const void *self, uint32_t part)
{
    (void)self;
    return part;
}

static void *create_part(void *self, uint32_t part, uint64_t *bytes)
{
    (void)part;
    *bytes = 0;
    return self;
}

static void feed_inputs(void *part, cw_node *node)
{
    const cw_model *model = ((const cw_simulation *)part)->model;
    const cw_spared *spared = &((const cw_simulation *)part)->spared;
    node->tally =
        (cw_tally){.internal = spared->transitions, .external = spared->transitions, .digest = spared->digest};
    const cw_input_event *events = model->input_events.data;
    for (size_t i = 0; i < CW_COUNT(model->input_events, cw_input_event); i++)
        cw_node_route(node, events[i].port, cw_input_value(model, &events[i]), events[i].ns);
}

static void record_outputs(void *part, cw_node *node, const cw_mailbag *mail)
{
    const cw_simulation *simulation = part;
    const uint64_t top = cw_component_at(simulation->model, CW_TOP)->id;
    for (size_t i = 0; i < mail->delivery_count; i++) {
        const cw_name port = cw_port_at(simulation->model, mail->deliveries[i]->port)->name;
        const cw_value value = cw_delivered_value(mail->deliveries[i]);
        cw_node_digest(node, top, port, value, i);
        cw_log_content(node, CW_STAGE_TRANSITION, 'Y', top, 0, port, value);
        cw_record_output(node, port, value);
    }
}

const cw_ensemble_type cw_root_type = {.divide = divide,
                                       .lp_of = lp_of,
                                       .create_part = create_part,
                                       .start = feed_inputs,
                                       .collect = record_outputs,
                                       .transition = record_outputs};
