/* The order in which an LP runs things: by time stamp, and then by a number, such as an object's id. */
#ifndef KERNEL_PENDING_TURN_H
#define KERNEL_PENDING_TURN_H

#include "kernel/event.h"

typedef struct {
    uint64_t ns, step_and_index;
} cw_turn;

/* A pending event, with its receiver's turn beside it so that ordering never touches the event. */
typedef struct {
    cw_turn turn;
    cw_letter *letter;
} cw_booking;

typedef void cw_booking_visitor(void *user, const cw_booking *bookings, size_t count);

static inline cw_turn cw_turn_of(cw_time time, uint32_t index)
{
    return (cw_turn){(uint64_t)time.ns, (uint64_t)time.step << 32 | index};
}

static inline cw_time cw_turn_time(cw_turn turn)
{
    return (cw_time){(int64_t)turn.ns, (uint32_t)(turn.step_and_index >> 32)};
}

static inline uint32_t cw_turn_index(cw_turn turn)
{
    return (uint32_t)turn.step_and_index;
}

static inline bool cw_turn_precedes(cw_turn a, cw_turn b)
{
    return a.ns < b.ns + (a.step_and_index < b.step_and_index);
}

static inline bool cw_same_turn(cw_turn a, cw_turn b)
{
    return a.ns == b.ns && a.step_and_index == b.step_and_index;
}

#endif
