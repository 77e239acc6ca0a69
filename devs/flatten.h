/* Flattening: links through any nesting become direct routes between simulators, and to and from the root. */
#ifndef DEVS_FLATTEN_H
#define DEVS_FLATTEN_H

#include <cellwarp/devs.h>

typedef struct {
    uint32_t node;
    cw_port port;
    uint32_t rank; /* see cw_delivery */
} cw_route;

/* The routes from port p are list[first[p]] up to list[first[p + 1]]. */
typedef struct {
    cw_route *list;
    size_t *first;
} cw_routes;

/* Once ids are assigned and the ensembles are divided. */
bool cw_flatten(cw_simulation *simulation, cw_error *error);

#endif
