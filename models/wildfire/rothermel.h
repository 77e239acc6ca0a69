/* The spread of a surface fire, after Rothermel (1972) with Albini's (1976) amendments. The equations were fitted in
 * feet, pounds, minutes and Btu, and this file keeps to them. */
#ifndef MODELS_WILDFIRE_ROTHERMEL_H
#define MODELS_WILDFIRE_ROTHERMEL_H

enum { CW_FUEL_MODELS = 13 };

typedef enum { CW_DEAD_1H, CW_DEAD_10H, CW_DEAD_100H, CW_LIVE, CW_FUEL_CLASSES } cw_fuel_class;

typedef struct {
    double east, north;
} cw_vector;

/* What follows from a fuel model alone. */
typedef struct {
    double dead_extinction;
    double share[CW_FUEL_CLASSES];   /* of the bed's surface */
    double heating[CW_FUEL_CLASSES]; /* the part of a particle that must be heated to ignite it */
    double load[CW_FUEL_CLASSES];
    double dead_intensity, live_intensity; /* when quite dry */
    double flux_per_density;
    double wind_scale, wind_power, slope_scale;
} cw_fuel_bed;

typedef struct {
    double reaction_intensity; /* Btu/ft2/min */
    double calm_rate;          /* ft/min with no wind or slope */
    double head_rate;
    cw_vector eccentricity; /* of the ellipse that the fire makes; points the way of the head */
} cw_spread;

/* `model` is from 1 to CW_FUEL_MODELS. */
cw_fuel_bed cw_fuel_bed_of(int model);
/* Moisture is a fraction of dry weight. `wind` is at midflame height in ft/min and points the way it blows. `slope`
 * is rise over run and points uphill. */
cw_spread cw_spread_of(const cw_fuel_bed *bed, const double moisture[CW_FUEL_CLASSES], cw_vector wind, cw_vector slope);

#endif
