/* The flat coordinator: drives a node's simulators through one phase, and routes what they emit. */
#ifndef DEVS_FLAT_COORDINATOR_H
#define DEVS_FLAT_COORDINATOR_H

#include "devs/node.h"
#include "devs/simulation.h"
#include "kernel/layer.h"

/* A node of an LP of this process, which is created if need be. NULL when memory runs out. */
static inline cw_node *cw_need_node(const cw_simulation *simulation, uint32_t number)
{
    return cw_kernel_member(simulation->kernel, number);
}

/* NULL unless it exists in this process. */
static inline cw_node *cw_find_node(const cw_simulation *simulation, uint32_t number)
{
    const cw_object *object = cw_find_object(simulation->kernel, number);
    return object ? object->user : NULL;
}

/* For the node coordinator: the messages I, @ and *, each answered by D. */
void cw_coordinate(cw_node *node, char message, const cw_mailbag *mail);

/* Room for an internal event that the node `to` gets in that phase, after the delay; NULL when memory runs out. */
static inline void *cw_node_post(cw_node *node, uint32_t to, int64_t delay, cw_phase phase, size_t size)
{
    const cw_event_address address = {delay, to, (uint16_t)phase, CW_INTERNAL_EVENT};
    return cw_outbox_extend(&node->simulation->outbox, address, size);
}

/* The message Y: sends a value from an output port to all its receivers, for the next transition phase after the
 * delay. */
void cw_node_route(cw_node *node, cw_port from, cw_value value, int64_t delay);

/* The same for a number in the collect phase, which is most of what atomic models emit. */
void cw_node_route_number(cw_node *node, cw_port from, double number);

/* The flat coordinator receives a message that changes nothing that lasts. */
void cw_node_passes(cw_node *node, char message);

static inline bool cw_node_saves_on(const cw_node *node, char idle_message)
{
    return node->saves_idly && cw_save_policy(node->context, (cw_save_message){idle_message, false}) == CW_SAVE_ALWAYS;
}

/* The running slice reads and changes only what lies around the site. */
static inline void cw_node_confine(const cw_node *node, cw_site site)
{
    if (node->answers.saves_exactly)
        node->context->site = site;
}

/* Names this round in a digest. */
static inline uint64_t cw_node_round_hash(const cw_node *node)
{
    return cw_hash_pair((uint64_t)node->now.ns, node->round);
}

/* Adds a simulator's message to the digest. `ordinal` tells those of one phase apart. */
void cw_node_digest(cw_node *node, uint64_t id, cw_name port, cw_value value, uint64_t ordinal);
/* A model error, as "NAME at TIME: text". */
void cw_node_fail(cw_node *node, uint64_t id, const char *text);
/* Past the round limit, a part names its active simulators with this, least id first, and does nothing else. */
void cw_node_fail_endless(cw_node *node, uint64_t id);
void cw_node_count(cw_node *node, cw_oddity oddity, uint64_t least_id, uint64_t times);

#endif
