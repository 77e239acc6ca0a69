#ifndef KERNEL_PENDING_BOOKING_SORT_H
#define KERNEL_PENDING_BOOKING_SORT_H

#include "kernel/pending/turn.h"

/* Puts bookings into `sorted` by turn, and spoils `unsorted`. The time is linear unless the turns are very uneven. */
void cw_sort_bookings(cw_booking *restrict sorted, cw_booking *restrict unsorted, size_t count);

#endif
