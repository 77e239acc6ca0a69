/* A surface fire that crosses a landscape, for `localTransition : @Wildfire`. */
#ifndef MODELS_WILDFIRE_WILDFIRE_H
#define MODELS_WILDFIRE_WILDFIRE_H

#include "models/wildfire/fuel.h"
#include "models/wildfire/weather.h"

/* An ignition's value for the first millisecond. Pictures of time zero show it, and its turning to FIRE_BURNING is a
 * change after time zero, which --first-change can see. */
#define FIRE_JUST_LIT 1.5

typedef enum { FIRE_STATE, FIRE_ARRIVAL, FIRE_GROUND } fire_port;
/* With rays, these follow the other ports. */
typedef enum { PORT_RAY_EAST, PORT_RAY_NORTH, PORT_SHAPE_EAST, PORT_SHAPE_NORTH, RAY_PORTS } ray_port;

/* Fronts come at an unburned cell from each neighbour that burns. */
typedef enum {
    /* For each direction, metres still to go at FRONT_SINCE; 0 if no front has set out, and infinite if it is lost. */
    FRONT_DISTANCE,
    FRONT_SINCE = FRONT_DISTANCE + CW_DIRECTIONS,
    FRONT_HEAD_RATE, /* the ellipse that has driven the fronts since then */
    FRONT_EAST,
    FRONT_NORTH,
    EIGHT_VARIABLES,                /* the spread in eight directions has no more */
    RAY_DISTANCE = EIGHT_VARIABLES, /* the best ray so far */
    RAY_EAST,
    RAY_NORTH,
    RAY_SHAPE_EAST,
    RAY_SHAPE_NORTH,
    GROUND_EVEN,   /* the length of ray that the ground around the cell is even enough for */
    GROUND_UNLIKE, /* a bit for each neighbour that burns quite differently */
    FRONT_DUE,     /* the second of arrival; 0 before there is a front */
    FRONT_HALTED,  /* the second since which moisture has held the fronts up, or its negative for rain */
    ODD_WEATHER,   /* one more than a weather_input that looked like a fraction */
    STEADY_SINCE,  /* the second at which the ellipse last changed */
    CORRECTIONS,   /* of the arrival, since the cell caught */
    ARRIVALS_SEEN, /* the sum of the neighbours' when a correction was last sought */
    FIRE_VARIABLES
} fire_variable;

enum { MOST_IGNITIONS = 256 };

typedef struct {
    cw_terrain terrain;
    fire_fuel fuel;
    fire_weather weather;
    int64_t step, burn_time;
    bool legacy; /* the rules of release 0.1 */
    bool has_rays, shows_ground;
    uint32_t first_ray_port;
    const char *ports[FIRE_GROUND + RAY_PORTS + 1], *variables[FIRE_VARIABLES + 1];
    size_t ignition_count;
    cw_spot ignitions[MOST_IGNITIONS];
    cw_marker markers[MOST_IGNITIONS + 1];
    bool lit_by_default, lit_at_random;
    cw_error default_refusal; /* why the middle of the map cannot be lit, if it cannot */
} wildfire;

extern const cw_cell_binding cw_wildfire;

#endif
