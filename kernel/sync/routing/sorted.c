/* The second scheme of DEVS-C++: the top gathers all mail, sorts it, and sends each LP its own. */
#include "kernel/sync/policies.h"
#include "kernel/sync/routing/hub.h"

const cw_router cw_sorted_router = {.post = cw_post_by_hub, .take = cw_sort_mail};
