/* Zeigler and Vahie's watershed in three dimensions, for `localTransition : @Watershed3D`. Under each spot of the map
 * stands a column of cells: the surface, one or more layers of soil, and bedrock. Each cell is a store of water. */
#ifndef MODELS_WATERSHED3D_WATERSHED3D_H
#define MODELS_WATERSHED3D_WATERSHED3D_H

#include "models/watershed/watershed.h"

/* The first ports and variables are those of the plane watershed, whose way of finding the drainage serves here too. */
enum { PORT_DOWN = WATER_STORED + 1, PORT_UP, STORE_PORTS };
enum { CELL_ABOVE = CW_HERE + 1, CELL_BELOW, STORE_NEIGHBORS };

typedef enum { WATER_HELD, WATER_RAINED, WATER_EVAPORATED, WATER_LEFT, ACCOUNTS } water_account;

enum {
    STORE_SINCE = RESERVOIR_CONVEYANCE + 1, /* nanoseconds: the time of the volumes */
    STORE_DUE,                              /* nanoseconds: when the cell next publishes */
    STORE_VOLUMES,                          /* m3, for each account */
    STORE_RATES = STORE_VOLUMES + ACCOUNTS, /* m3/s */
    STORE_VARIABLES = STORE_RATES + ACCOUNTS
};

typedef enum { SURFACE, SOIL, BEDROCK, STRATA } stratum;

/* What may vary over the map and in time, in mm/h. The first two are also inputs of the space. */
typedef enum { RAIN, EVAPORATION, INFILTRATION, CONDUCTIVITY, FIELDS } field;

enum { MOST_RELOADS = 64, MOST_SOIL_LAYERS = 16 };

typedef struct {
    int64_t ns;
    field what;
    uint32_t plane;
} reload;

typedef struct {
    double uniform[FIELDS];
    reload reloads[FIELDS + MOST_RELOADS]; /* by time; a layer of the field's own name is loaded at time zero */
    uint32_t reload_count;
} field_plan;

typedef struct {
    watershed basin; /* the terrain, the outlet, the roughness and the quantum */
    field_plan fields;
    int64_t soil_layers;
    double soil_depth, porosity, field_capacity, bedrock_capacity; /* metres and fractions */
    double leakage;                                                /* mm/h */
    int64_t recession;
} watershed3d;

/* Out of a store, in m3/s. */
typedef struct {
    double sideways, down, up;
} outflows;

extern const cw_cell_binding cw_watershed3d;

bool cw_read_fields(field_plan *plan, const cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                    cw_error *error);
/* In m/s. */
double cw_field_at(const field_plan *plan, const cw_cell *cell, field what, int64_t ns);
/* The first after `ns`, or CW_NEVER. */
int64_t cw_next_reload(const field_plan *plan, int64_t ns);

/* The laws of flow, for a store that holds so many m3. */
outflows cw_store_outflows(const watershed3d *model, cw_cell *cell, double held, int64_t ns);
double cw_store_evaporation(const watershed3d *model, const cw_cell *cell, double held, int64_t ns);
/* How far the water in a store may move from `held` before its flows are worked out again. */
double cw_store_quantum(const watershed3d *model, const cw_cell *cell, double held);

void cw_store_transition(cw_cell *cell, const void *parameters);
void cw_report_stores(cw_space *space, const void *parameters, const cw_run_report *report);

static inline stratum cw_stratum_at(const watershed3d *model, int64_t depth)
{
    return !depth ? SURFACE : depth <= model->soil_layers ? SOIL : BEDROCK;
}

static inline double cw_column_area(const watershed3d *model)
{
    return model->basin.terrain.cell_width * model->basin.terrain.cell_height;
}

#endif
