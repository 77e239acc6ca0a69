#include "kernel/queue/standard_coordinator.h"

#include <stdlib.h>

/* A request is a call through the simulator's own table, as a method call is in the paper's simulator. */
typedef struct {
    cw_time (*next_time)(const cw_polled_simulator *self);
    void (*compute_output)(cw_polled_simulator *self, cw_time now);
    void (*send_output)(cw_polled_simulator *self);
    /* True while it has a transition to make, which the LP then runs. */
    bool (*apply_transition)(cw_polled_simulator *self, cw_time now);
} requests;

struct cw_polled_simulator {
    const requests *answers;
    const cw_queue_key *key;
    bool has_output, has_sent;
};

static cw_time next_time(const cw_polled_simulator *self)
{
    return cw_key_time(*self->key);
}

static void compute_output(cw_polled_simulator *self, cw_time now)
{
    self->has_output = cw_time_equal(next_time(self), now);
}

static void send_output(cw_polled_simulator *self)
{
    self->has_sent = self->has_output;
    self->has_output = false;
}

static bool apply_transition(cw_polled_simulator *self, cw_time now)
{
    self->has_sent = self->has_sent && cw_time_equal(next_time(self), now);
    return self->has_sent;
}

bool cw_standard_init(cw_standard_coordinator *coordinator, const cw_queue_key *keys, uint32_t capacity)
{
    static const requests answers = {next_time, compute_output, send_output, apply_transition};
    *coordinator = (cw_standard_coordinator){
        .simulators = calloc(capacity, sizeof(cw_polled_simulator)), .count = capacity, .turn = UINT32_MAX};
    for (uint32_t i = 0; coordinator->simulators && i < capacity; i++)
        coordinator->simulators[i] = (cw_polled_simulator){.answers = &answers, .key = &keys[i]};
    return coordinator->simulators;
}

void cw_standard_notice(cw_standard_coordinator *coordinator, cw_queue_key key)
{
    if (!cw_time_before(coordinator->now, cw_key_time(key)))
        coordinator->turn = UINT32_MAX;
}

static void begin_cycle(cw_standard_coordinator *coordinator)
{
    cw_polled_simulator *first = coordinator->simulators, *end = first + coordinator->count;
    cw_time now = CW_END_OF_TIME;
    for (const cw_polled_simulator *each = first; each < end; each++)
        now = cw_time_least(now, each->answers->next_time(each));
    for (cw_polled_simulator *each = first; each < end; each++)
        each->answers->compute_output(each, now);
    for (cw_polled_simulator *each = first; each < end; each++)
        each->answers->send_output(each);
    coordinator->now = now;
    coordinator->turn = 0;
    coordinator->requests += 3 * (uint64_t)coordinator->count;
}

cw_queue_key cw_standard_first(cw_standard_coordinator *coordinator)
{
    for (;; begin_cycle(coordinator)) {
        for (; coordinator->turn < coordinator->count; coordinator->turn++, coordinator->requests++) {
            cw_polled_simulator *each = &coordinator->simulators[coordinator->turn];
            if (each->answers->apply_transition(each, coordinator->now))
                return *each->key;
        }
    }
}
