/* Rollback finer than an object. A slice may say that it touched only the state around one site of its object. Two
 * slices whose sites do not meet commute, so either may run or be undone without the other. */
#ifndef KERNEL_LP_SITE_H
#define KERNEL_LP_SITE_H

#include <stdbool.h>
#include <stdint.h>

typedef uint32_t cw_site;

#define CW_ANYWHERE UINT32_MAX
#define CW_NOWHERE (UINT32_MAX - 1)

/* Which sites of an object meet. That depends only on their difference. */
typedef struct {
    uint32_t reach;
    bool *meets; /* for each difference up to `reach` */
} cw_overlap;

static inline bool cw_sites_meet(const cw_overlap *overlap, cw_site a, cw_site b)
{
    const uint32_t apart = a > b ? a - b : b - a;
    return apart <= overlap->reach && overlap->meets[apart];
}

#endif
