/* Hands members out to groups as they become free. Rank 0 leads the first group, and answers the leaders of the others
 * between the steps of its own member, so no rank is lost to it. */
#ifndef CLI_SWEEP_DISPATCH_H
#define CLI_SWEEP_DISPATCH_H

#include <cellwarp/kernel.h>

#define NO_MEMBER UINT64_MAX

typedef struct {
    cw_world *mail; /* of all ranks, and used for nothing else */
    cw_world *group;
    /* On rank 0: takes a result, which is empty if a group has none and NULL if memory ran out, and returns the next
     * member or NO_MEMBER. */
    uint64_t (*exchange)(void *user, const cw_buffer *result);
    void *user;
    uint32_t others; /* on rank 0: groups that have not been told to end, but for its own */
    cw_buffer received;
} dispatcher;

/* Collective in the group, whose leader gives its last result: the next member, or NO_MEMBER. */
uint64_t dispatch_next(dispatcher *self, const cw_buffer *result);
/* These do nothing but on rank 0. The first answers those who wait; the second waits for so many to ask. */
void dispatch_serve(dispatcher *self);
void dispatch_await(dispatcher *self, uint32_t requests);

#endif
