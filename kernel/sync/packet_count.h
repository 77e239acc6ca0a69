/* Counts the packets that were sent before their sender's report and not received before their receiver's. */
#ifndef KERNEL_SYNC_PACKET_COUNT_H
#define KERNEL_SYNC_PACKET_COUNT_H

#include <stdint.h>

typedef struct {
    uint8_t reports;
    int64_t balance; /* sent less received */
    int64_t early;   /* received from LPs that are a report ahead */
} cw_packet_count;

/* Returns the mark for the packet. */
static inline uint8_t cw_count_sent(cw_packet_count *count)
{
    count->balance++;
    return count->reports;
}

static inline void cw_count_received(cw_packet_count *count, uint8_t mark)
{
    if (mark == (uint8_t)(count->reports + 1))
        count->early++;
    else
        count->balance--;
}

/* This LP's term of the sum. */
static inline int64_t cw_count_report(cw_packet_count *count)
{
    const int64_t balance = count->balance;
    *count = (cw_packet_count){(uint8_t)(count->reports + 1), balance - count->early, 0};
    return balance;
}

#endif
