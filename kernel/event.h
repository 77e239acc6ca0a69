/* Events, and arithmetic on time stamps. */
#ifndef KERNEL_EVENT_H
#define KERNEL_EVENT_H

#include <cellwarp/kernel.h>

#include "statesave/recycler.h"

#define CW_END_OF_TIME ((cw_time){CW_NEVER, 0})

static inline cw_time cw_time_least(cw_time a, cw_time b)
{
    return cw_time_before(b, a) ? b : a;
}

static inline cw_time cw_time_greatest(cw_time a, cw_time b)
{
    return cw_time_before(a, b) ? b : a;
}

/* The earliest stamp that something at `time` can affect after the delay. */
static inline cw_time cw_time_after(cw_time time, int64_t delay)
{
    if (delay >= CW_NEVER - time.ns)
        return CW_END_OF_TIME;
    return delay ? (cw_time){time.ns + delay, 0} : (cw_time){time.ns, time.step + 1};
}

static inline size_t cw_padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

/* The part of an event that crosses the network. Sender, time of sending and sequence identify it among the events of
 * one receiver, and order a bag whatever the placement. */
typedef struct {
    int64_t ns, sent_ns;
    uint32_t step, sent_step;
    cw_object_id sender, receiver;
    uint32_t sequence, size;
} cw_envelope;

typedef enum __attribute__((packed)) { CW_EVENT_PENDING, CW_EVENT_PROCESSED, CW_EVENT_ANNIHILATED } cw_event_status;

typedef struct cw_letter cw_letter;
struct cw_letter {
    cw_envelope envelope;
    union {
        cw_letter *next_in_bag;
        uint32_t serial; /* of a copy: among the revocable events sent to that LP */
    };
    cw_letter *next_sent; /* among those of the slice that sent it, or those awaiting cancellation */
    uint32_t lp;          /* of the receiver */
    cw_event_status status;
    bool is_reminder; /* not an event: it gives an object a turn in which to settle its doubtful ones */
    _Alignas(8) unsigned char data[];
};

static inline cw_time cw_due(const cw_envelope *envelope)
{
    return (cw_time){envelope->ns, envelope->step};
}

static inline cw_time cw_sent_at(const cw_envelope *envelope)
{
    return (cw_time){envelope->sent_ns, envelope->sent_step};
}

static inline size_t cw_letter_bytes(const cw_letter *letter)
{
    return sizeof *letter + letter->envelope.size;
}

static inline cw_letter *cw_letter_take(cw_recycler *recycler, size_t data_size)
{
    return cw_recycler_take(recycler, sizeof(cw_letter) + data_size);
}

static inline void cw_letter_free(cw_recycler *recycler, cw_letter *letter)
{
    cw_recycler_give(recycler, letter, cw_letter_bytes(letter));
}

static inline cw_event cw_event_of(const cw_letter *letter)
{
    return (cw_event){letter->envelope.sender, letter->envelope.size, letter->data};
}

static inline bool cw_same_event(const cw_envelope *a, const cw_envelope *b)
{
    return a->sender == b->sender && a->receiver == b->receiver && a->sequence == b->sequence &&
           cw_time_equal(cw_due(a), cw_due(b)) && cw_time_equal(cw_sent_at(a), cw_sent_at(b));
}

#endif
