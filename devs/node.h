/* A node is one kernel object: a node coordinator, a flat coordinator and one part of an ensemble.
 *
 * Round r of a time has two kernel steps: 2r + 1 collects outputs, and 2r + 2 makes the transitions. */
#ifndef DEVS_NODE_H
#define DEVS_NODE_H

#include "devs/ensemble.h"

/* The flat coordinator's state. Being rolled back with the rest, it counts only what commits. */
typedef struct {
    uint64_t internal, external, changes, digest;
    int64_t last_ns; /* of the last gain before a resumption; the kernel knows of those since */
} cw_tally;

/* A strategy's answers may be reused, so it is asked again only when it is replaced. */
typedef struct {
    cw_saving asked;
    cw_save_choice on_change, on_done; /* for a simulator's `*`, and for the coordinator's `D` */
    bool saves_idly;
    bool saves_exactly; /* every change and nothing else, so that a slice can be undone by itself */
} cw_save_answers;

struct cw_node {
    cw_simulation *simulation;
    const cw_ensemble_type *type;
    void *part;
    uint32_t number;
    cw_tally tally;
    uint64_t tally_epoch;
    cw_save_answers answers;

    /* Of the running slice. */
    cw_context *context;
    cw_time now;
    uint32_t round;
    bool saving;     /* it may be undone */
    bool saves_idly; /* the strategy saves even on messages that change nothing */
    bool past_round_limit;
    cw_tally gain; /* joins the tally on `D` */

    cw_occurrences oddities[CW_ODDITY_KINDS]; /* rare, so saved apart from the tally */
};

/* The first is the earliest, and then that of least id. */
static inline void cw_add_occurrences(cw_occurrences *total, cw_occurrences more)
{
    const bool is_first =
        more.first_ns != total->first_ns ? more.first_ns < total->first_ns : more.first_id < total->first_id;
    if (more.count && (!total->count || is_first))
        *total = (cw_occurrences){total->count, more.first_id, more.first_ns};
    total->count += more.count;
}

#endif
