/* A node is one kernel object: a node coordinator, a flat coordinator and one part of an ensemble.
 *
 * Round r of a time has two kernel steps: 2r + 1 collects outputs, and 2r + 2 makes the transitions. */
#ifndef DEVS_NODE_H
#define DEVS_NODE_H

#include "devs/ensemble.h"

/* The flat coordinator's state. Being rolled back with the rest, it counts only what commits. */
typedef struct {
    uint64_t internal, external, changes, digest;
    int64_t last_ns;
} cw_tally;

/* Rare, so saved apart. */
typedef struct {
    uint64_t count, first_id;
    int64_t first_ns;
} cw_undecided;

/* A strategy's answers may be reused, so it is asked again only when it is replaced. */
typedef struct {
    cw_saving asked;
    cw_save_choice on_change, on_done; /* for a simulator's `*`, and for the coordinator's `D` */
    bool saves_idly;
} cw_save_answers;

struct cw_node {
    cw_simulation *simulation;
    const cw_ensemble_type *type;
    void *part; /* NULL on another rank */
    uint32_t number, lp;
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

    cw_undecided undecided;
};

/* The node coordinator. */
extern const cw_object_type cw_node_type;

#endif
