/* How fast water leaves each kind of store. Every flow is 0 for an empty one. */
#include <math.h>

#include "models/watershed3d/watershed3d.h"

/* The depth, in metres, from which the whole surface is wet. It is also the least scale of a quantum. */
static const double puddle = 2e-3;
/* Seconds in which a store that is over full would pass its excess upward. */
static const double upwelling = 600;
/* Soil conducts this many times better along the slope than downward. */
static const double anisotropy = 10;

static stratum stratum_of(const watershed3d *model, const cw_cell *cell)
{
    return cw_stratum_at(model, cw_cell_coordinate(cell, 2));
}

/* In m3. The surface has no bound. */
static double capacity_of(const watershed3d *model, stratum kind)
{
    const double soil = model->porosity * model->soil_depth / (double)model->soil_layers;
    return cw_column_area(model) * (kind == SOIL ? soil : model->bedrock_capacity);
}

/* The slope of the way down times the width of the flow, from the conveyance that Manning's law gave. */
static double slope_by_width(const watershed3d *model, cw_cell *cell)
{
    const watershed *basin = &model->basin;
    const uint32_t toward = (uint32_t)cw_cell_own(cell, WATER_TOWARD);
    if (toward == TOWARD_UNKNOWN)
        return 0;
    const double width =
        cw_column_area(model) / basin->terrain.steps[toward == TOWARD_OUTSIDE ? CW_EAST : toward - 1].metres;
    const double roughness =
        basin->roughness.present ? cw_cell_own(cell, basin->roughness.plane) : basin->uniform_roughness;
    const double root = *cw_cell_variable(cell, RESERVOIR_CONVEYANCE) * roughness;
    return root * root / width;
}

static outflows from_surface(const watershed3d *model, cw_cell *cell, double held, int64_t ns)
{
    const double area = cw_column_area(model), depth = held / area;
    return (outflows){.sideways = *cw_cell_variable(cell, RESERVOIR_CONVEYANCE) * depth * cbrt(depth * depth),
                      .down = area * cw_field_at(&model->fields, cell, INFILTRATION, ns) * fmin(depth / puddle, 1)};
}

/* Only water beyond the field capacity drains, by Darcy's law. Bedrock takes it slowly. */
static outflows from_soil(const watershed3d *model, cw_cell *cell, double held, int64_t ns)
{
    const double capacity = capacity_of(model, SOIL), thickness = model->soil_depth / (double)model->soil_layers;
    const double saturation = fmin(fmax((held / capacity - model->field_capacity) / (1 - model->field_capacity), 0), 1);
    const double conductivity = cw_field_at(&model->fields, cell, CONDUCTIVITY, ns);
    const bool is_lowest = cw_cell_coordinate(cell, 2) == model->soil_layers;
    const double downward = is_lowest ? fmin(conductivity, model->leakage * 1e-3 / 3600) : conductivity;
    return (outflows){.sideways = saturation * anisotropy * conductivity * thickness * slope_by_width(model, cell),
                      .down = saturation * downward * cw_column_area(model),
                      .up = fmax(held - capacity, 0) / upwelling};
}

static outflows from_bedrock(const watershed3d *model, const cw_cell *cell, double held)
{
    const bool drains = cw_cell_own(cell, WATER_TOWARD) != TOWARD_UNKNOWN;
    return (outflows){.sideways = drains ? held * CW_SECOND / (double)model->recession : 0,
                      .up = fmax(held - capacity_of(model, BEDROCK), 0) / upwelling};
}

outflows cw_store_outflows(const watershed3d *model, cw_cell *cell, double held, int64_t ns)
{
    if (held <= 0)
        return (outflows){0};
    const stratum kind = stratum_of(model, cell);
    return kind == SURFACE ? from_surface(model, cell, held, ns)
           : kind == SOIL  ? from_soil(model, cell, held, ns)
                           : from_bedrock(model, cell, held);
}

/* Roots reach all layers of soil alike, and take less once a layer is under its field capacity. */
double cw_store_evaporation(const watershed3d *model, const cw_cell *cell, double held, int64_t ns)
{
    if (held <= 0 || stratum_of(model, cell) != SOIL)
        return 0;
    const double potential = cw_column_area(model) * cw_field_at(&model->fields, cell, EVAPORATION, ns);
    return potential / (double)model->soil_layers * fmin(held / (model->field_capacity * capacity_of(model, SOIL)), 1);
}

/* Under the ground, flows turn sharply at the capacity, so the quantum stays small beside that. */
double cw_store_quantum(const watershed3d *model, const cw_cell *cell, double held)
{
    const stratum kind = stratum_of(model, cell);
    const double scale = kind == SURFACE ? held : fmin(held, capacity_of(model, kind) / 4);
    return model->basin.quantum * (scale + puddle * cw_column_area(model));
}
