#include "celldevs/output/picture/port_choice.h"

#include "celldevs/output/picture/same_value.h"
#include "celldevs/output/warning.h"

bool cw_port_choice_start(cw_port_choice *self, const cw_selection *selection, int64_t side, cw_error *error)
{
    const cw_port_look look = cw_selection_look(selection, 0);
    self->is_open = !selection->options.port && selection->grid.port_count > 1 && !look.classes && !look.unit;
    return !self->is_open || cw_sampler_init_chosen(&self->sampler, selection, side, error);
}

typedef struct {
    uint64_t hash, has_pattern;
} port_state;

static bool read_port(cw_sampler *sampler, cw_world *world, uint32_t port, port_state *state, cw_error *error)
{
    sampler->channels[0].field = port;
    if (!cw_sampler_read(sampler, error))
        return false;
    const size_t cells = sampler->values ? cw_sampler_cells(sampler) : 0;
    *state = (port_state){.hash = cw_hash_bytes(0, sampler->values, cells * sizeof(double))};
    for (size_t i = 1; i < cells && !state->has_pattern; i++)
        state->has_pattern = !cw_same_value(sampler->values[i], sampler->values[0]);
    cw_world_broadcast(world, state, sizeof *state);
    return true;
}

bool cw_port_choice_sample(cw_port_choice *self, cw_world *world, cw_error *error)
{
    cw_port_history *history = &self->history;
    port_state state;
    if (history->has_first) {
        const bool ok = read_port(&self->sampler, world, 0, &state, error);
        self->is_open = ok && state.hash == history->first_hashes[0];
        return ok;
    }
    for (uint32_t port = 0; port < self->sampler.selection->grid.port_count; port++) {
        if (!read_port(&self->sampler, world, port, &state, error))
            return false;
        history->first_hashes[port] = state.hash;
    }
    history->has_first = true;
    return true;
}

/* Best is a port that has changed and shows a pattern; of equals, the first. */
bool cw_port_choice_finish(cw_port_choice *self, cw_world *world, uint32_t *port, cw_error *error)
{
    const cw_selection *selection = self->sampler.selection;
    int best = 0;
    *port = 0;
    for (uint32_t each = 0; each < selection->grid.port_count; each++) {
        port_state state;
        if (!read_port(&self->sampler, world, each, &state, error))
            return false;
        const int merit = 2 * (state.hash != self->history.first_hashes[each]) + (int)state.has_pattern;
        *port = merit > best ? each : *port;
        best = merit > best ? merit : best;
    }
    self->is_open = false;
    if (*port && selection->draws)
        cw_output_warn(selection->options.on_warning, selection->options.user,
                       "out was not seen to change, so the pictures show the port %s; --port chooses another",
                       selection->grid.fields[*port]);
    return true;
}
