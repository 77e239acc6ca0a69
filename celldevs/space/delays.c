#include "celldevs/space/delays.h"

#include "celldevs/space/halo.h"
#include "celldevs/space/saving.h"

bool cw_is_change_in_general(cw_pass *pass, size_t place, uint32_t port, const double *value)
{
    const cw_space *space = pass->space;
    const uint32_t plane = space->planes.quantum;
    double *own_quantum = plane == CW_NONE ? NULL : cw_block_value(pass->block, plane, place);
    const bool changes = !cw_values_equal(value, cw_pass_value(pass, pass->reference, port, place), pass->width,
                                          pass->frame.tolerance, own_quantum ? *own_quantum : space->setup.quantum);
    if (own_quantum) {
        const bool grows = changes == (space->setup.quantum_strategy == CW_QUANTUM_GROWS_ON_CHANGE);
        cw_save_value(pass, plane, place, false);
        *own_quantum *= grows ? 1 + space->setup.quantum_ratio : 1 - space->setup.quantum_ratio;
    }
    return changes;
}

static bool is_linked(const cw_pass *pass, size_t place)
{
    return pass->block->linked && cw_has(pass->block->linked, place);
}

static inline __attribute__((always_inline)) void post_to_self(cw_pass *pass, int64_t delay, cw_phase phase,
                                                               cw_entry entry, const double *value)
{
    double *room = cw_post_entry(pass, pass->node->number, delay, phase, entry, value ? pass->width : 0);
    if (room && value)
        cw_copy_value(room, value, pass->width);
}

void cw_schedule_change(cw_pass *pass, size_t place, uint32_t port, const double *value, int64_t delay)
{
    const bool first = pass->last_delay < 0;
    pass->least_delay = first || pass->inertial || delay < pass->least_delay ? delay : pass->least_delay;
    pass->last_delay = delay;
    if (pass->inertial) {
        cw_save_value(pass, pass->space->planes.latest + port, place, first);
        cw_copy_value(cw_pass_value(pass, pass->reference, port, place), value, pass->width);
        return;
    }
    const cw_entry entry = {(uint32_t)place, 1, (uint8_t)port, CW_ENTRY_CELL};
    post_to_self(pass, delay, CW_TRANSITION_PHASE, entry, value);
    if (is_linked(pass, place))
        post_to_self(pass, delay, CW_COLLECT_PHASE, entry, value);
    if (cw_may_be_in_halo(pass, place))
        cw_update_halos(pass, delay, port, place, 1, value);
}

void cw_show_latest(cw_pass *pass, size_t place, int64_t retracted_delay, int64_t delay)
{
    if (retracted_delay)
        cw_update_halos(pass, retracted_delay, 0, place, 1, NULL);
    for (uint32_t port = 0; port < pass->space->port_count; port++)
        cw_update_halos(pass, delay, port, place, 1, cw_pass_value(pass, pass->reference, port, place));
}

/* A timer with no delay fires before the cell can run again, so only a later one is ever replaced. */
void cw_set_timer(cw_pass *pass, size_t place, int64_t delay)
{
    const int64_t now = pass->node->now.ns, before = cw_timer_of(pass, place);
    const int64_t due = delay < CW_NEVER - now ? now + delay : CW_NEVER;
    const bool was_running = before > now;
    if (!was_running || due != before) {
        const cw_entry entry = {(uint32_t)place, 1, 0, CW_ENTRY_TIMER};
        cw_save_value(pass, pass->space->planes.timer, place, false);
        double *timer = cw_pass_value(pass, pass->block->planes, pass->space->planes.timer, place);
        memcpy(timer, &due, sizeof due);
        if (was_running)
            cw_replace_timer(pass->node->context, timer, before);
        if (delay && pass->few_timers)
            cw_start_timer(pass->node->context, timer, due);
        else
            post_to_self(pass, delay, CW_TRANSITION_PHASE, entry, NULL);
        if (is_linked(pass, place))
            post_to_self(pass, delay, CW_COLLECT_PHASE, entry, NULL);
    }
    if (cw_may_be_in_halo(pass, place))
        cw_show_latest(pass, place, was_running && due != before ? before - now : 0, delay);
}

/* In a lazy space, halos hold the background from the start. */
static uint64_t unknown_to_neighbors(const cw_pass *pass, uint32_t port, size_t word)
{
    const cw_space *space = pass->space;
    uint64_t mask = pass->block->active[word] & ~space->layout.core[word];
    CW_FOR_EACH_BIT (place, word, space->lazy ? mask : 0)
        if (cw_same_bits(cw_pass_value(pass, pass->ports, port, place), space->background, pass->width))
            mask &= ~cw_bit(place);
    return mask;
}

void cw_schedule_start(cw_pass *pass)
{
    const cw_entry start = {.kind = CW_ENTRY_START};
    post_to_self(pass, 0, CW_TRANSITION_PHASE, start, NULL);
    if (pass->block->linked)
        post_to_self(pass, 0, CW_COLLECT_PHASE, start, NULL);
    const size_t words = pass->space->layout.words;
    if (pass->narrow)
        cw_decode_words(pass->block, 0, words);
    for (uint32_t port = 0; port < pass->space->port_count; port++) {
        for (size_t word = 0; word < words; word++)
            pass->listed_words[word] = (cw_masked_word){word, unknown_to_neighbors(pass, port, word)};
        cw_update_halos_by_words(pass, 0, port, pass->listed_words, words, cw_pass_value(pass, pass->ports, port, 0),
                                 CW_WORD_BITS * (size_t)pass->width);
    }
}
