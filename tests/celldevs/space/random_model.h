/* Random DEVS networks and cell spaces, rich in zero delays and simultaneous events. */
#ifndef TESTS_CELLDEVS_SPACE_RANDOM_MODEL_H
#define TESTS_CELLDEVS_SPACE_RANDOM_MODEL_H

#include <cellwarp/celldevs.h>

enum { MOST_RANDOM_SPACES = 2 };

typedef struct {
    uint32_t neighbor_count, ports;
    uint64_t salt, zero_delay_one_in, delay_choices;
    bool spreads; /* from one row, and leaves cells alone that see only the background */
    double background;
    int64_t source_row;
} cell_behaviour;

typedef struct {
    cw_model *model;
    int64_t stop_ns;
    cell_behaviour behaviours[MOST_RANDOM_SPACES];
    bool has_lookahead; /* every part of it */
} random_model;

/* From 0 to under `count`. */
uint32_t draw_below(cw_random *random, uint64_t count);
/* The model points into `made`, which must stay in place. */
void random_model_make(random_model *made, uint64_t seed);

#endif
