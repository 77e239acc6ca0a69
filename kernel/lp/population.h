/* Objects that are described by rule instead of being added one by one. Each comes into being on its LP when it is
 * first needed, and may move to another, so a rank keeps nothing for those that it never meets. */
#ifndef KERNEL_LP_POPULATION_H
#define KERNEL_LP_POPULATION_H

#include <cellwarp/kernel.h>

#include "kernel/lp/site.h"

/* `user` is the population's, and `member` the user pointer of one object. */
typedef struct {
    const cw_object_type *type; /* `start` is called only for those that exist at time zero */
    uint32_t count;             /* they have the first ids */
    void *user;
    uint32_t (*first_lp)(const void *user, cw_object_id id);
    /* NULL when memory runs out. `*bytes` is the state that it had to fill. */
    void *(*create)(void *user, cw_object_id id, uint64_t *bytes);
    void (*destroy)(void *member);
    /* State that never changes, but that `create` cannot make again on another rank. */
    void (*visit_constants)(void *member, cw_state_visitor *visitor);
    void (*prefetch_timer)(const void *member, const void *timer);
    /* Optional: whether this bag would do nothing, whatever else may join it. `settled` says that the state is
     * committed. */
    bool (*is_obsolete)(void *member, cw_time time, const cw_event *bag, size_t count, bool settled);
    /* Optional: the site that the slice of this context would confine itself to, and which sites of a member meet. */
    cw_site (*site_of)(const cw_context *context, const cw_event *bag, size_t count);
    const cw_overlap *(*overlap)(const void *user, cw_object_id id);
    /* Optional: whether a slice at that step may send, even to itself, sooner than the promised lookahead. */
    bool (*is_prompt)(const void *user, cw_object_id id, uint32_t step);
    /* Optional, if all members exist and none is prompt: appends the ids of all that it sends to or hears from. */
    bool (*list_neighbors)(const void *member, cw_buffer *ids);
    /* Optional: false keeps an object on its LP. Without this, all stay. */
    bool (*may_move)(const void *member);
} cw_population;

#endif
