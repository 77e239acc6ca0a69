#include "models/wildfire/weather.h"

#include <string.h>

static const struct {
    const char *key, *name;
    double usual, least, most;
    double fractions; /* a value under this and above 0 looks like a fraction */
} quantities[WEATHER_INPUTS] = {
    {"moisture1h", "moisture1h", 6, 0, 500, 1},
    {"moisture10h", "moisture10h", 7, 0, 500, 1},
    {"moisture100h", "moisture100h", 8, 0, 500, 1},
    {"liveMoisture", "livemoisture", 90, 0, 500, 5},
    {"windSpeed", "windspeed", 0, 0, 400, 0},
    {"windFrom", "windfrom", 270, -360, 360, 0},
    {"rain", "rain", 0, 0, 1000, 0},
    {"herbMoisture", "herbmoisture", NAN, 0, 500, 5},
    {"curing", "curing", NAN, 0, 100, 1.01},
};

const char *cw_weather_key(weather_input input)
{
    return quantities[input].key;
}

bool cw_looks_like_fraction(weather_input input, double value)
{
    return value > 0 && value < quantities[input].fractions;
}

static bool read_quantity(fire_weather *weather, weather_input input, const cw_space_type *type, cw_parameters *keys,
                          cw_error *error)
{
    const char *key = quantities[input].key, *name = quantities[input].name;
    const double least = quantities[input].least, most = quantities[input].most;
    double *value = &weather->first.values[input];
    weather->inputs[input] = name;
    weather->layers[input] = cw_layer_named(type, name);
    const bool is_given = cw_parameter_nth(keys, key, 0);
    chance *odds = &weather->chances[input];
    if (!cw_chance_read(keys, key, least, most, odds, error) ||
        (is_given && !odds->kind && !cw_bounded_parameter(keys, name, least, most, value, error)) ||
        !cw_parameter_bound_input(keys, name, least, most, error) || !cw_parameter_allow_reload(keys, name, error))
        return false;
    if (weather->layers[input].present && is_given)
        cw_parameter_note(keys, "the layer %s takes the place of the key", key);
    else if (cw_looks_like_fraction(input, *value))
        cw_parameter_warn(keys, key, "%s is in per cent, and %g looks like a fraction; %g per cent is written %g", key,
                          *value, 100 * *value, 100 * *value);
    return true;
}

static bool find_north(fire_weather *weather, const cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    const char *north = cw_parameter_word(keys, "windNorth");
    if (north && strcmp(north, "true") != 0 && strcmp(north, "grid") != 0)
        return cw_parameter_refuse(keys, "windNorth", error, "windNorth must be 'true' or 'grid', not '%s'", north);
    if (landscape && !cw_parameter_legacy_rules(keys) && !(north && !strcmp(north, "grid")))
        weather->north = cw_landscape_true_north(landscape);
    if (fabs(weather->north) >= 0.05)
        cw_parameter_note(keys, "windFrom counts from true north, which is %.1f degrees %s of the top of this map",
                          fabs(weather->north), weather->north > 0 ? "right" : "left");
    return true;
}

bool cw_weather_configure(fire_weather *weather, cw_space_type *type, const cw_landscape *landscape,
                          cw_parameters *keys, cw_error *error)
{
    const bool legacy = cw_parameter_legacy_rules(keys);
    weather->input_count = legacy ? WEATHER_LEGACY_INPUTS : WEATHER_INPUTS;
    weather->stopping_rain = legacy ? 0 : 2.5;
    type->broadcasts = weather->inputs;
    for (weather_input i = 0; i < WEATHER_INPUTS; i++) {
        weather->first.values[i] = quantities[i].usual;
        if (i < weather->input_count && !read_quantity(weather, i, type, keys, error))
            return false;
    }
    return cw_bounded_parameter(keys, "stoppingRain", 0, 1000, &weather->stopping_rain, error) &&
           find_north(weather, landscape, keys, error);
}

void cw_weather_draw(fire_weather *weather, const cw_space *space, cw_parameters *keys)
{
    for (uint32_t i = 0; i < weather->input_count; i++) {
        if (!weather->chances[i].kind || weather->layers[i].present)
            continue;
        /* Each quantity has a stream of its own, so varying one leaves the others as they were. */
        cw_random random = cw_space_draws(space, i);
        double *value = &weather->first.values[i];
        if (i == WEATHER_WIND_FROM)
            *value = fmod(fmod(cw_chance_draw(&weather->chances[i], &random, -1e6, 1e6), 360) + 360, 360);
        else
            *value = cw_chance_draw(&weather->chances[i], &random, quantities[i].least, quantities[i].most);
        cw_parameter_note(keys, "%s is drawn as %.6g", quantities[i].key, *value);
    }
}

weather_state cw_weather_over(const fire_weather *weather, const cw_cell *cell, uint32_t neighbor)
{
    weather_state state = weather->first;
    for (uint32_t i = 0; i < weather->input_count; i++) {
        const double received = cw_cell_broadcast(cell, i);
        if (!isnan(received))
            state.values[i] = received;
        else if (weather->layers[i].present)
            state.values[i] = cw_cell_neighbor(cell, neighbor, weather->layers[i].plane);
    }
    return state;
}

bool cw_weather_check(const fire_weather *weather, cw_cell *cell, const weather_state *state)
{
    for (uint32_t i = 0; i < weather->input_count; i++) {
        const double value = state->values[i];
        if (value < quantities[i].least || value > quantities[i].most) {
            cw_cell_fail(cell, "the %s %s must be from %g to %g, not %g",
                         isnan(cw_cell_broadcast(cell, i)) ? "layer" : "input", quantities[i].name, quantities[i].least,
                         quantities[i].most, value);
            return false;
        }
    }
    return true;
}

double cw_rain_factor(const fire_weather *weather, const weather_state *state)
{
    const double rain = state->values[WEATHER_RAIN];
    return rain == 0 ? 1 : rain < weather->stopping_rain ? 1 - rain / weather->stopping_rain : 0;
}

cw_spread cw_spread_in(const fire_weather *weather, const weather_state *state, const cw_fuel_bed *bed, cw_vector slope)
{
    const double *values = state->values;
    const double herb = values[isnan(values[WEATHER_HERB]) ? WEATHER_LIVE : WEATHER_HERB] / 100;
    const double moisture[CW_FUEL_CLASSES] = {values[WEATHER_1H] / 100, values[WEATHER_10H] / 100,
                                              values[WEATHER_100H] / 100, values[WEATHER_LIVE] / 100, herb};
    const double speed = values[WEATHER_WIND_SPEED] * 1000 / 60 / CW_FOOT;
    const double from = (values[WEATHER_WIND_FROM] + weather->north) * M_PI / 180;
    const cw_vector wind = {-speed * sin(from), -speed * cos(from)};
    if (!bed->cures)
        return cw_spread_of(bed, moisture, wind, slope);
    const double curing = values[WEATHER_CURING];
    const cw_fuel_bed cured = cw_cured_bed(bed, isnan(curing) ? cw_curing_at(herb) : curing / 100);
    return cw_spread_of(&cured, moisture, wind, slope);
}
