/* Arithmetic on time stamps. */
#ifndef KERNEL_BASE_TIME_H
#define KERNEL_BASE_TIME_H

#include <cellwarp/kernel.h>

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

/* For cw_world_fold, over nanoseconds. */
static inline void cw_keep_later(void *into, const void *from)
{
    if (*(const int64_t *)from > *(int64_t *)into)
        *(int64_t *)into = *(const int64_t *)from;
}

/* Of a span that is not negative, and may be longer than all time. */
static inline int64_t cw_whole_ns(double ns)
{
    return ns < 0x1p62 ? (int64_t)ns : CW_NEVER;
}

#endif
