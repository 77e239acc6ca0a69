/* Sets the wildfire up from the keys of its section. */
#include <string.h>

#include "models/wildfire/cell.h"
#include "models/wildfire/ignition.h"
#include "models/wildfire/report.h"

static const char *const ray_ports[RAY_PORTS] = {"ray_east", "ray_north", "shape_east", "shape_north"};
static const char *const variables[FIRE_VARIABLES] = {"north",
                                                      "northeast",
                                                      "east",
                                                      "southeast",
                                                      "south",
                                                      "southwest",
                                                      "west",
                                                      "northwest",
                                                      "since",
                                                      "head_rate",
                                                      "head_east",
                                                      "head_north",
                                                      "best_distance",
                                                      "best_east",
                                                      "best_north",
                                                      "best_shape_east",
                                                      "best_shape_north",
                                                      "even",
                                                      "unlike",
                                                      "due",
                                                      "halted",
                                                      "odd_weather",
                                                      "steady_since",
                                                      "corrections",
                                                      "arrivals_seen"};

static const cw_value_class states[] = {{"water", -2, -1, {86, 148, 204}},   {"no fuel", -1, 0, {176, 172, 164}},
                                        {"unburned", 0, 1, {150, 180, 110}}, {"burning", 1, 2, {255, 110, 20}},
                                        {"burned", 2, 3, {58, 48, 46}},      {0}};
static const cw_port_look looks[] = {
    {"out", .classes = states}, {"arrival", .is_time = true}, {"ground", .unit = "m"}, {0}};

/* `answer` stays as it is if the key is absent. */
static bool choose(cw_parameters *keys, const char *key, const char *yes, const char *no, bool *answer, cw_error *error)
{
    const char *word = cw_parameter_word(keys, key);
    if (!word)
        return true;
    *answer = !strcmp(word, yes);
    return *answer || !strcmp(word, no) ||
           cw_parameter_refuse(keys, key, error, "%s must be '%s' or '%s', not '%s'", key, yes, no, word);
}

static bool choose_planes(wildfire *fire, cw_space_type *type, cw_parameters *keys, cw_error *error)
{
    if (!choose(keys, "showGround", "yes", "no", &fire->shows_ground, error) ||
        (!fire->legacy && !choose(keys, "spread", "ellipse", "eight", &fire->has_rays, error)))
        return false;
    uint32_t count = 0;
    fire->ports[count++] = "arrival";
    if (fire->shows_ground)
        fire->ports[count++] = "ground";
    fire->first_ray_port = 1 + count;
    if (fire->has_rays)
        memcpy(fire->ports + count, ray_ports, sizeof ray_ports);
    memcpy(fire->variables, variables, (fire->has_rays ? FIRE_VARIABLES : EIGHT_VARIABLES) * sizeof *variables);
    type->ports = fire->ports;
    type->variables = fire->variables;
    return true;
}

static bool check_layers(const wildfire *fire, const cw_space_type *type, cw_parameters *keys, cw_error *error)
{
    const char *known[2 + WEATHER_INPUTS + 1] = {"fuel", "elevation"};
    memcpy(known + 2, fire->weather.inputs, sizeof fire->weather.inputs);
    return cw_layers_check(type, known, keys, error);
}

static bool configure(cw_space_type *type, void *model_parameters, cw_landscape *landscape, cw_parameters *keys,
                      cw_error *error)
{
    wildfire *fire = model_parameters;
    const bool legacy = cw_parameter_legacy_rules(keys);
    *fire = (wildfire){.step = 60 * CW_SECOND, .burn_time = 1800 * CW_SECOND, .legacy = legacy, .has_rays = !legacy};
    if (legacy)
        cw_parameter_note(keys, "the fire goes on under the rules of release 0.1, which began it");
    type->transition = cw_wildfire_transition;
    const bool ok =
        choose_planes(fire, type, keys, error) && cw_weather_configure(&fire->weather, type, landscape, keys, error) &&
        check_layers(fire, type, keys, error) && cw_terrain_configure(&fire->terrain, type, landscape, keys, error) &&
        cw_fuel_configure(&fire->fuel, &fire->terrain, type, keys, error) &&
        cw_step_parameter(keys, &fire->step, error) &&
        cw_parameter_time(keys, "burnTime", false, &fire->burn_time, error) &&
        cw_ignitions_read(fire, landscape, keys, error);
    cw_ignitions_mark(fire);
    return ok;
}

static void describe(cw_model *model, cw_space *space, const void *model_parameters)
{
    (void)model;
    const wildfire *fire = model_parameters;
    cw_space_set_looks(space, looks);
    cw_space_set_markers(space, fire->markers);
    cw_space_set_cell_width(space, fire->terrain.cell_width);
}

static bool start(cw_space *space, void *model_parameters, cw_parameters *keys, cw_error *error)
{
    wildfire *fire = model_parameters;
    cw_weather_draw(&fire->weather, space, keys);
    const bool ok = cw_ignitions_settle(fire, space, keys, error);
    cw_ignitions_mark(fire);
    return ok;
}

const cw_cell_binding cw_wildfire = {.name = "Wildfire",
                                     .parameters_size = sizeof(wildfire),
                                     .configure = configure,
                                     .connect = describe,
                                     .report = cw_wildfire_report,
                                     .start = start};
