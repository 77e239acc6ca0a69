/* A surface fire that crosses a landscape in eight directions, for `localTransition : @Wildfire`. */
#ifndef MODELS_WILDFIRE_WILDFIRE_H
#define MODELS_WILDFIRE_WILDFIRE_H

#include "models/terrain/terrain.h"
#include "models/wildfire/rothermel.h"

/* The values of `out`. */
typedef enum { FIRE_WATER = -2, FIRE_BARE, FIRE_UNBURNED, FIRE_BURNING, FIRE_BURNED } fire_state;
/* An ignition's value for the first millisecond. Pictures of time zero show it, and its turning to FIRE_BURNING is a
 * change after time zero, which --first-change can see. */
#define FIRE_JUST_LIT 1.5

typedef enum { FIRE_STATE, FIRE_ARRIVAL, FIRE_GROUND } fire_port;

/* Each is a key for its first value, and an input that changes it. The moistures are in cw_fuel_class's order. */
typedef enum {
    WEATHER_MOISTURE,
    WEATHER_WIND_SPEED = WEATHER_MOISTURE + CW_FUEL_CLASSES,
    WEATHER_WIND_FROM,
    WEATHER_RAIN,
    WEATHER_INPUTS
} weather_input;

/* Fronts come at an unburned cell from each neighbour that burns. */
typedef enum {
    FRONT_DISTANCE, /* for each direction, metres still to go at FRONT_SINCE; 0 if there is no front */
    FRONT_SINCE = FRONT_DISTANCE + CW_DIRECTIONS,
    FRONT_HEAD_RATE, /* the ellipse that has driven the fronts since then */
    FRONT_EAST,
    FRONT_NORTH,
    FRONT_VARIABLES
} front_variable;

typedef struct {
    double usual, least, most;
} weather_quantity;

enum { MOST_IGNITIONS = 256 };

typedef struct {
    cw_terrain terrain;
    cw_layer fuel;
    double uniform_fuel; /* where there is no layer; 0 for that of the made-up terrain */
    cw_fuel_bed beds[CW_FUEL_MODELS];
    double weather[WEATHER_INPUTS];
    int64_t step, burn_time;
    bool shows_ground;
    size_t ignition_count;
    cw_spot ignitions[MOST_IGNITIONS];
} wildfire;

extern const char *const cw_weather_names[WEATHER_INPUTS + 1];
extern const weather_quantity cw_weather_quantities[WEATHER_INPUTS];
extern const cw_cell_binding cw_wildfire;

void cw_wildfire_transition(cw_cell *cell, const void *parameters);
/* The fuel code of a cell, if there is no fuel layer. */
double cw_wildfire_fuel_at(const wildfire *fire, cw_spot spot);
/* What a cell with that code is before the fire. False if the code is unknown. */
bool cw_fuel_state(double code, fire_state *state);

#define UNKNOWN_FUEL "unknown fuel code %g; the codes are 1 to 13, and 0 or 91 to 99 for what does not burn"

#endif
