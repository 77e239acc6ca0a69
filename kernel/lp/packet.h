/* A packet is a header and a series of messages, each a header and then its data, padded to 8 bytes. */
#ifndef KERNEL_LP_PACKET_H
#define KERNEL_LP_PACKET_H

#include "kernel/queue/event.h"

typedef struct {
    cw_time promise;    /* no later packet of this sender has a message before it */
    uint32_t placement; /* under which the promise was made */
    uint32_t sender;
    uint32_t mark;   /* for the GVT algorithm, unless there is no message */
    bool is_control; /* it holds no messages, but something of the routing scheme's own */
} cw_packet_header;

typedef enum __attribute__((packed)) { CW_FINAL_EVENT, CW_REVOCABLE_EVENT, CW_ANTIMESSAGE, CW_BUNDLE } cw_message_kind;

typedef struct {
    cw_envelope envelope;
    uint32_t sent_since; /* of an antimessage: the revocable events that followed its own */
    cw_message_kind kind;
} cw_message_header;

static inline const cw_message_header *cw_first_message(const cw_packet_header *packet)
{
    return (const cw_message_header *)(packet + 1);
}

static inline const cw_message_header *cw_next_message(const cw_message_header *message)
{
    const size_t payload = message->kind == CW_ANTIMESSAGE ? 0 : cw_padded(message->envelope.size);
    return (const cw_message_header *)((const char *)(message + 1) + payload);
}

#endif
