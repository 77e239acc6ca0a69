/* The weather over each cell. A quantity has its first value from a key or a layer, and an input changes it. */
#ifndef MODELS_WILDFIRE_WEATHER_H
#define MODELS_WILDFIRE_WEATHER_H

#include "models/terrain/terrain.h"
#include "models/wildfire/chance.h"
#include "models/wildfire/rothermel.h"

typedef enum {
    WEATHER_1H,
    WEATHER_10H,
    WEATHER_100H,
    WEATHER_LIVE,
    WEATHER_WIND_SPEED,
    WEATHER_WIND_FROM,
    WEATHER_RAIN,
    WEATHER_LEGACY_INPUTS,
    WEATHER_HERB = WEATHER_LEGACY_INPUTS, /* `?` follows the live moisture */
    WEATHER_CURING,                       /* `?` follows the herbs' moisture */
    WEATHER_INPUTS
} weather_input;

typedef struct {
    double values[WEATHER_INPUTS];
} weather_state;

typedef struct {
    weather_state first;
    chance chances[WEATHER_INPUTS];
    cw_layer layers[WEATHER_INPUTS];
    uint32_t input_count;
    const char *inputs[WEATHER_INPUTS + 1];
    double north;         /* degrees on the grid of a wind from 0 */
    double stopping_rain; /* mm/h */
} fire_weather;

/* Gives `type` its broadcasts. */
bool cw_weather_configure(fire_weather *weather, cw_space_type *type, const cw_landscape *landscape,
                          cw_parameters *keys, cw_error *error);
/* When the simulation is created: draws the first values that keys leave to chance, and says what they are. */
void cw_weather_draw(fire_weather *weather, const cw_space *space, cw_parameters *keys);
/* Over a neighbour or CW_HERE. */
weather_state cw_weather_over(const fire_weather *weather, const cw_cell *cell, uint32_t neighbor);
/* Fails the cell if the weather over it is impossible. */
bool cw_weather_check(const fire_weather *weather, cw_cell *cell, const weather_state *state);
/* As the manual spells it. */
const char *cw_weather_key(weather_input input);
/* Whether a value in per cent was more likely meant as a fraction. */
bool cw_looks_like_fraction(weather_input input, double value);
/* The part of its dry rate that a fire keeps in the rain. */
double cw_rain_factor(const fire_weather *weather, const weather_state *state);
/* Rothermel's spread in this weather, but for the rain. */
cw_spread cw_spread_in(const fire_weather *weather, const weather_state *state, const cw_fuel_bed *bed,
                       cw_vector slope);

#define CW_FOOT 0.3048

#endif
