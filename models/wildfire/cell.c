/* An unburned cell follows the fronts that come at it through its own fuel, and catches when the first arrives. It says
 * so at the next whole time step, which keeps many cells in step, but publishes the exact time of arrival too, so the
 * rounding does not add up along the fire's way. */
#include <math.h>

#include "models/terrain/made_up.h"
#include "models/wildfire/wildfire.h"

static const double foot = 0.3048;

typedef struct {
    double head_rate; /* m/s */
    cw_vector eccentricity;
} ellipse;

bool cw_fuel_state(double code, fire_state *state)
{
    const bool burns = code >= 1 && code <= CW_FUEL_MODELS;
    *state = burns ? FIRE_UNBURNED : code == 98 ? FIRE_WATER : FIRE_BARE;
    return code == floor(code) && (burns || code == 0 || (code >= 91 && code <= 99));
}

double cw_wildfire_fuel_at(const wildfire *fire, cw_spot spot)
{
    const cw_terrain *terrain = &fire->terrain;
    if (fire->uniform_fuel > 0)
        return fire->uniform_fuel;
    return cw_made_up_fuel(terrain->made_up, (double)spot.column * terrain->cell_width,
                           (double)spot.row * terrain->cell_height);
}

static double fuel_of(const wildfire *fire, const cw_cell *cell)
{
    return fire->fuel.present ? cw_cell_own(cell, fire->fuel.plane) : cw_wildfire_fuel_at(fire, cw_spot_of(cell));
}

/* Rise over run toward a direction, from the neighbours on both sides or from the one that has data. */
static double gradient(const cw_terrain *terrain, const cw_cell *cell, uint32_t toward)
{
    const double ahead = cw_terrain_elevation(terrain, cell, toward);
    const double behind = cw_terrain_elevation(terrain, cell, cw_opposite(toward));
    const double run = terrain->steps[toward].metres;
    if (!isnan(ahead) && !isnan(behind))
        return (ahead - behind) / (2 * run);
    const double here = cw_terrain_elevation(terrain, cell, CW_HERE);
    return !isnan(ahead) ? (ahead - here) / run : !isnan(behind) ? (here - behind) / run : 0;
}

static bool read_weather(const wildfire *fire, cw_cell *cell, double weather[WEATHER_INPUTS])
{
    for (uint32_t i = 0; i < WEATHER_INPUTS; i++) {
        const weather_quantity *quantity = &cw_weather_quantities[i];
        const double received = cw_cell_broadcast(cell, i);
        weather[i] = isnan(received) ? fire->weather[i] : received;
        if (weather[i] < quantity->least || weather[i] > quantity->most) {
            cw_cell_fail(cell, "the input %s must be from %g to %g, not %g", cw_weather_names[i], quantity->least,
                         quantity->most, weather[i]);
            return false;
        }
    }
    return true;
}

static ellipse ellipse_now(const wildfire *fire, cw_cell *cell)
{
    double weather[WEATHER_INPUTS], moisture[CW_FUEL_CLASSES];
    if (!read_weather(fire, cell, weather) || weather[WEATHER_RAIN] > 0)
        return (ellipse){0};
    for (int i = 0; i < CW_FUEL_CLASSES; i++)
        moisture[i] = weather[WEATHER_MOISTURE + i] / 100;
    const double speed = weather[WEATHER_WIND_SPEED] * 1000 / 60 / foot, from = weather[WEATHER_WIND_FROM] * M_PI / 180;
    const cw_vector wind = {-speed * sin(from), -speed * cos(from)};
    const cw_vector slope = {gradient(&fire->terrain, cell, CW_EAST), gradient(&fire->terrain, cell, CW_NORTH)};
    const cw_spread spread = cw_spread_of(&fire->beds[(int)fuel_of(fire, cell) - 1], moisture, wind, slope);
    return (ellipse){spread.head_rate * foot / 60, spread.eccentricity};
}

/* The fire starts at the ellipse's rear focus. */
static double rate_from(const cw_terrain *terrain, ellipse shape, uint32_t neighbor)
{
    const cw_vector e = shape.eccentricity;
    const double toward_neighbor = e.east * terrain->steps[neighbor].east + e.north * terrain->steps[neighbor].north;
    return shape.head_rate * (1 - sqrt(e.east * e.east + e.north * e.north)) / (1 + toward_neighbor);
}

static double seconds_now(const cw_cell *cell)
{
    return (double)cw_cell_now(cell) / CW_SECOND;
}

static void catch_fire_at(const wildfire *fire, cw_cell *cell, double arrival)
{
    const double beyond_any_run = 100 * 365 * 86400.0;
    const bool catches = arrival < beyond_any_run;
    int64_t delay = CW_NEVER;
    if (catches) {
        const int64_t due = (int64_t)ceil(arrival * CW_SECOND / (double)fire->step) * fire->step;
        delay = due > cw_cell_now(cell) ? due - cw_cell_now(cell) : 0;
    }
    cw_cell_publish(cell, FIRE_STATE, catches ? FIRE_BURNING : FIRE_UNBURNED, delay);
    cw_cell_publish(cell, FIRE_ARRIVAL, catches ? arrival : NAN, delay);
}

static void classify(const wildfire *fire, cw_cell *cell)
{
    const double code = fuel_of(fire, cell);
    fire_state state;
    if (!cw_fuel_state(code, &state)) {
        cw_cell_fail(cell, UNKNOWN_FUEL, code);
        return;
    }
    const cw_spot spot = cw_spot_of(cell);
    bool lit = false;
    for (size_t i = 0; i < fire->ignition_count; i++)
        lit |= cw_same_spot(spot, fire->ignitions[i]);
    cw_cell_publish(cell, FIRE_STATE, lit ? FIRE_JUST_LIT : state, 0);
    cw_cell_publish(cell, FIRE_ARRIVAL, lit ? 0 : NAN, 0);
    if (fire->shows_ground)
        cw_cell_publish(cell, FIRE_GROUND, cw_terrain_elevation(&fire->terrain, cell, CW_HERE), 0);
}

static bool is_threatened(cw_cell *cell)
{
    const bool may_have_fronts = *cw_cell_variable(cell, FRONT_HEAD_RATE) != 0;
    for (uint32_t d = 0; d < CW_DIRECTIONS; d++)
        if (cw_cell_neighbor(cell, d, FIRE_STATE) == FIRE_BURNING ||
            (may_have_fronts && *cw_cell_variable(cell, FRONT_DISTANCE + d) != 0))
            return true;
    return false;
}

/* Stores the ellipse that drives the fronts from now on, and returns the one that did so far. */
static ellipse exchange_ellipse(cw_cell *cell, ellipse next)
{
    double *rate = cw_cell_variable(cell, FRONT_HEAD_RATE);
    double *east = cw_cell_variable(cell, FRONT_EAST), *north = cw_cell_variable(cell, FRONT_NORTH);
    const ellipse last = {*rate, {*east, *north}};
    *rate = next.head_rate;
    *east = next.eccentricity.east;
    *north = next.eccentricity.north;
    return last;
}

/* A front that sets out from a neighbour has had since that neighbour caught, unless the weather held it back. */
static double new_front(const wildfire *fire, const cw_cell *cell, uint32_t neighbor, double rate)
{
    const double late = seconds_now(cell) - cw_cell_neighbor(cell, neighbor, FIRE_ARRIVAL);
    const bool just_caught = late < 2 * (double)fire->step / CW_SECOND;
    return fire->terrain.steps[neighbor].metres - (just_caught ? late * rate : 0);
}

static void follow_fronts(const wildfire *fire, cw_cell *cell)
{
    const ellipse shape = ellipse_now(fire, cell), last = exchange_ellipse(cell, shape);
    const double now = seconds_now(cell), elapsed = now - *cw_cell_variable(cell, FRONT_SINCE);
    *cw_cell_variable(cell, FRONT_SINCE) = now;
    double arrival = INFINITY;
    for (uint32_t d = 0; d < CW_DIRECTIONS; d++) {
        double *distance = cw_cell_variable(cell, FRONT_DISTANCE + d);
        const double rate = rate_from(&fire->terrain, shape, d);
        if (rate > 0 && *distance != 0) {
            const double last_rate = rate_from(&fire->terrain, last, d);
            *distance -= elapsed * last_rate;
            if (*distance < 0) /* it has arrived, and keeps that time until the step ends */
                *distance *= rate / last_rate;
        } else if (rate > 0 && cw_cell_neighbor(cell, d, FIRE_STATE) == FIRE_BURNING) {
            *distance = new_front(fire, cell, d, rate);
        } else {
            *distance = 0; /* a front that cannot advance goes out */
            continue;
        }
        arrival = fmin(arrival, now + *distance / rate);
    }
    catch_fire_at(fire, cell, arrival);
}

void cw_wildfire_transition(cw_cell *cell, const void *parameters)
{
    const wildfire *fire = parameters;
    const double state = cw_cell_own(cell, FIRE_STATE);
    if (state == FIRE_BURNING)
        cw_cell_publish(cell, FIRE_STATE, FIRE_BURNED, fire->burn_time);
    else if (state == FIRE_JUST_LIT)
        cw_cell_publish(cell, FIRE_STATE, FIRE_BURNING, CW_MILLISECOND);
    else if (state == FIRE_UNBURNED && !isnan(cw_cell_own(cell, FIRE_ARRIVAL)))
        classify(fire, cell);
    else if (state == FIRE_UNBURNED && is_threatened(cell))
        follow_fronts(fire, cell);
}
