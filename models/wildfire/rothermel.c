#include "models/wildfire/rothermel.h"

#include <math.h>

typedef struct {
    double depth, extinction, load[CW_FUEL_CLASSES], fine_surface;
} fuel_model;

/* Anderson's standard models, as the US Forest Service's Behave has them. */
static const fuel_model fuel_models[CW_FUEL_MODELS] = {
    {1.0, .12, {.034, 0, 0, 0}, 3500},          /* short grass */
    {1.0, .15, {.092, .046, .023, .023}, 3000}, /* grass under timber */
    {2.5, .25, {.138, 0, 0, 0}, 1500},          /* tall grass */
    {6.0, .20, {.230, .184, .092, .230}, 2000}, /* chaparral */
    {2.0, .20, {.046, .023, 0, .092}, 2000},    /* brush */
    {2.5, .25, {.069, .115, .092, 0}, 1750},    /* dormant brush */
    {2.5, .40, {.052, .086, .069, .017}, 1750}, /* southern rough */
    {0.2, .30, {.069, .046, .115, 0}, 2000},    /* closed timber litter */
    {0.2, .25, {.134, .019, .007, 0}, 2500},    /* hardwood litter */
    {1.0, .25, {.138, .092, .230, .092}, 2000}, /* timber with understory */
    {1.0, .15, {.069, .207, .253, 0}, 1500},    /* light slash */
    {2.3, .20, {.184, .644, .759, 0}, 1500},    /* medium slash */
    {3.0, .25, {.322, 1.058, 1.288, 0}, 1500},  /* heavy slash */
};

static const double heat_content = 8000, particle_density = 32, total_mineral = 0.0555, effective_mineral = 0.01;
static const double live_surface = 1500;
static const double mile_an_hour = 88;

static double reaction_velocity(double surface, double relative_packing)
{
    const double peak = pow(surface, 1.5) / (495 + 0.0594 * pow(surface, 1.5));
    return peak * pow(relative_packing * exp(1 - relative_packing), 133 * pow(surface, -0.7913));
}

cw_fuel_bed cw_fuel_bed_of(int model)
{
    const fuel_model *fuel = &fuel_models[model - 1];
    const double surfaces[CW_FUEL_CLASSES] = {fuel->fine_surface, 109, 30, live_surface};
    cw_fuel_bed bed = {.dead_extinction = fuel->extinction};
    double area = 0, density = 0, surface = 0, dead_load = 0;
    for (int i = 0; i < CW_FUEL_CLASSES; i++)
        area += surfaces[i] * fuel->load[i];
    for (int i = 0; i < CW_FUEL_CLASSES; i++) {
        bed.load[i] = fuel->load[i];
        bed.share[i] = surfaces[i] * fuel->load[i] / area;
        bed.heating[i] = exp(-138 / surfaces[i]);
        density += fuel->load[i] / fuel->depth;
        surface += bed.share[i] * surfaces[i];
    }
    for (int i = 0; i < CW_LIVE; i++)
        dead_load += bed.share[i] / (1 - bed.share[CW_LIVE]) * fuel->load[i];

    const double packing = density / particle_density, relative_packing = packing / (3.348 * pow(surface, -0.8189));
    const double intensity_per_load = reaction_velocity(surface, relative_packing) * heat_content *
                                      (1 - total_mineral) * 0.174 * pow(effective_mineral, -0.19);
    bed.dead_intensity = intensity_per_load * dead_load;
    bed.live_intensity = intensity_per_load * fuel->load[CW_LIVE];
    bed.flux_per_density = exp((0.792 + 0.681 * sqrt(surface)) * (packing + 0.1)) / (192 + 0.2595 * surface) / density;
    bed.wind_scale = 7.47 * exp(-0.133 * pow(surface, 0.55)) * pow(relative_packing, -0.715 * exp(-3.59e-4 * surface));
    bed.wind_power = 0.02526 * pow(surface, 0.54);
    bed.slope_scale = 5.275 * pow(packing, -0.3);
    return bed;
}

static double damping(double moisture, double extinction)
{
    const double r = moisture / extinction;
    return r < 1 ? 1 - 2.59 * r + 5.11 * r * r - 3.52 * r * r * r : 0;
}

/* Live fuel burns at a higher moisture the more dry, fine dead fuel there is to heat it. */
static double live_extinction(const cw_fuel_bed *bed, const double *moisture)
{
    double fine_dead = 0, water = 0;
    for (int i = 0; i < CW_LIVE; i++) {
        fine_dead += bed->load[i] * bed->heating[i];
        water += bed->load[i] * bed->heating[i] * moisture[i];
    }
    const double fine_live = bed->load[CW_LIVE] * exp(-500 / live_surface);
    const double dryness = 1 - water / fine_dead / bed->dead_extinction;
    return fmax(2.9 * fine_dead / fine_live * dryness - 0.226, bed->dead_extinction);
}

static double reaction_intensity(const cw_fuel_bed *bed, const double *moisture)
{
    double dead_moisture = 0;
    for (int i = 0; i < CW_LIVE; i++)
        dead_moisture += bed->share[i] / (1 - bed->share[CW_LIVE]) * moisture[i];
    const double dead = bed->dead_intensity * damping(dead_moisture, bed->dead_extinction);
    if (bed->load[CW_LIVE] == 0)
        return dead;
    return dead + bed->live_intensity * damping(moisture[CW_LIVE], live_extinction(bed, moisture));
}

static double heat_to_ignite(const cw_fuel_bed *bed, const double *moisture)
{
    double heat = 0;
    for (int i = 0; i < CW_FUEL_CLASSES; i++)
        heat += bed->share[i] * bed->heating[i] * (250 + 1116 * moisture[i]);
    return heat;
}

static double length(cw_vector vector)
{
    return sqrt(vector.east * vector.east + vector.north * vector.north);
}

/* The factors by which wind and slope speed the fire up, added as vectors. */
static cw_vector push(const cw_fuel_bed *bed, cw_vector wind, cw_vector slope)
{
    const double by_wind = length(wind) > 0 ? bed->wind_scale * pow(length(wind), bed->wind_power - 1) : 0;
    const double by_slope = bed->slope_scale * length(slope);
    return (cw_vector){by_wind * wind.east + by_slope * slope.east, by_wind * wind.north + by_slope * slope.north};
}

cw_spread cw_spread_of(const cw_fuel_bed *bed, const double moisture[CW_FUEL_CLASSES], cw_vector wind, cw_vector slope)
{
    cw_spread spread = {.reaction_intensity = reaction_intensity(bed, moisture)};
    spread.calm_rate = spread.reaction_intensity * bed->flux_per_density / heat_to_ignite(bed, moisture);
    spread.head_rate = spread.calm_rate;
    const cw_vector heading = push(bed, wind, slope);
    double factor = length(heading);
    if (factor == 0)
        return spread;

    double effective_wind = pow(factor / bed->wind_scale, 1 / bed->wind_power);
    if (effective_wind > 0.9 * spread.reaction_intensity) {
        effective_wind = 0.9 * spread.reaction_intensity;
        factor = bed->wind_scale * pow(effective_wind, bed->wind_power);
    }
    spread.head_rate *= 1 + factor;
    const double length_to_width = 1 + 0.25 * effective_wind / mile_an_hour;
    const double scale = sqrt(length_to_width * length_to_width - 1) / length_to_width / length(heading);
    spread.eccentricity = (cw_vector){heading.east * scale, heading.north * scale};
    return spread;
}
