/* Counts the packets that were sent before their sender's report and not received before their receiver's. */
#ifndef KERNEL_SYNC_PACKET_COUNT_H
#define KERNEL_SYNC_PACKET_COUNT_H

#include <stdint.h>

/* A packet on a choked link may outlast thousands of reports. One that outlasts exactly this many is counted a report
 * late. */
enum { CW_REPORT_MASK = (1 << 22) - 1 };

typedef struct {
    uint32_t reports;
    int64_t balance; /* sent less received */
    int64_t early;   /* received from LPs that are a report ahead */
} cw_packet_count;

/* Returns the mark for the packet. */
static inline uint32_t cw_count_sent(cw_packet_count *count)
{
    count->balance++;
    return count->reports;
}

static inline void cw_count_received(cw_packet_count *count, uint32_t mark)
{
    if (mark == ((count->reports + 1) & CW_REPORT_MASK))
        count->early++;
    else
        count->balance--;
}

/* This LP's term of the sum. */
static inline int64_t cw_count_report(cw_packet_count *count)
{
    const int64_t balance = count->balance;
    *count = (cw_packet_count){(count->reports + 1) & CW_REPORT_MASK, balance - count->early, 0};
    return balance;
}

#endif
