/* Rain that soaks in or runs off over a landscape of reservoir cells, for `localTransition : @Watershed`. */
#ifndef MODELS_WATERSHED_WATERSHED_H
#define MODELS_WATERSHED_WATERSHED_H

#include "models/terrain/terrain.h"

typedef enum {
    WATER_OUTFLOW, /* m3/s */
    WATER_TOWARD,  /* 1 more than the neighbour that takes the outflow; see below */
    WATER_LEVEL,   /* metres: the ground, with its hollows filled */
    WATER_STORED,  /* m3, when the cell last spoke */
    WATER_SOAKED,  /* m3 in all, until then */
    WATER_PORTS
} water_port;

enum { TOWARD_UNKNOWN = 0, TOWARD_OUTSIDE = CW_DIRECTIONS + 1 };

typedef enum {
    RESERVOIR_DONORS,     /* a bit for each neighbour that drains into the cell */
    RESERVOIR_CONVEYANCE, /* outflow over depth to the power 5/3 */
    RESERVOIR_SINCE,      /* seconds: the time of the next four */
    RESERVOIR_STORED,
    RESERVOIR_SOAKED,
    RESERVOIR_FILLING, /* m3/s */
    RESERVOIR_SOAKING,
    RESERVOIR_DUE, /* nanoseconds: when the cell next speaks */
    /* An exit tallies its outflow, and the gauge the rain on the whole map. The total is rate * time - offset. */
    TALLY_RATE,
    TALLY_OFFSET,
    RESERVOIR_VARIABLES
} reservoir_variable;

typedef struct {
    cw_terrain terrain;
    cw_layer infiltration, roughness, rain;
    double uniform_infiltration; /* mm/h */
    double uniform_roughness;    /* Manning's n */
    double quantum;              /* of storage, as a fraction */
    int64_t step, balance_at;
    cw_spot outlet, gauge;
    cw_marker markers[2];
    double active_cells, layer_rain; /* for the gauge: the number of cells, and the sum of the layer */
    bool closed_edges, keeps_tallies;
} watershed;

extern const cw_cell_binding cw_watershed;

/* Reads the terrain and the keys edges, roughness and storageQuantum. The space's ports must be set already. */
bool cw_read_basin(watershed *basin, cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                   cw_error *error);
/* A binding's `connect`, for parameters that begin with a watershed. */
void cw_connect_outlet(cw_model *model, cw_space *space, const void *model_parameters);
/* Reads or chooses the outlet, and says what it drains. */
bool cw_place_outlet(watershed *basin, cw_landscape *landscape, cw_parameters *keys, cw_error *error);
void cw_report_balance(cw_space *space, const void *parameters, const cw_run_report *report);

/* The level of a cell that is no exit, given the lowest level around it. */
double cw_filled_level(double ground, double lowest);
/* Returns the slope of the steepest way down, and leaves `toward` alone if there is none. */
double cw_descend(const cw_terrain *terrain, const double levels[CW_DIRECTIONS], double level, uint32_t *toward);
/* Called in the rounds of time zero. True while the cell is still changing its mind on where it drains. */
bool cw_find_drainage(const watershed *basin, cw_cell *cell);
void cw_reservoir_transition(cw_cell *cell, const void *parameters);

/* `donors` has a bit for each neighbour that drains into the cell. */
static inline double cw_water_from(const cw_cell *cell, uint32_t donors)
{
    double sum = 0;
    for (; donors; donors &= donors - 1)
        sum += cw_cell_neighbor(cell, (uint32_t)__builtin_ctz(donors), WATER_OUTFLOW);
    return sum;
}

#endif
