/* The node coordinator: the only end point of kernel events. It unpacks a bag for the flat coordinator, and sends on
 * what that produces. */
#ifndef DEVS_NODE_COORDINATOR_H
#define DEVS_NODE_COORDINATOR_H

#include "kernel/layer.h"

extern const cw_object_type cw_node_type;

/* As in cw_population. */
cw_site cw_node_site_of(const cw_context *context, const cw_event *bag, size_t count);
bool cw_node_bag_is_obsolete(void *member, cw_time time, const cw_event *bag, size_t count, bool settled);

#endif
