/* Sets the watershed up from the keys of its section. */
#include <math.h>
#include <string.h>

#include "models/watershed/watershed.h"

static const char *const ports[] = {"toward", "level", "stored", "soaked", NULL};
static const char *const inputs[] = {"rain", NULL};
#define RESERVOIR_NAMES "donors", "conveyance", "since", "volume", "loss", "filling", "soaking", "due"
static const char *const variables[RESERVOIR_VARIABLES + 1] = {RESERVOIR_NAMES, "tallyrate", "tallyoffset"};
static const char *const legacy_variables[] = {RESERVOIR_NAMES, NULL};

static const cw_port_look looks[] = {{"out", .unit = "m3/s", .is_water = true},
                                     {"level", .unit = "m"},
                                     {"stored", .unit = "m3", .is_water = true},
                                     {"soaked", .unit = "m3", .is_water = true},
                                     {"down", .unit = "m3/s"},
                                     {"up", .unit = "m3/s"},
                                     {0}};

static const cw_layer_limits infiltration_limits = {0, INFINITY, "infiltration in mm/h", NULL};
static const cw_layer_limits rain_limits = {0, INFINITY, "rain in mm/h", NULL};
static const cw_layer_limits roughness_limits = {1e-3, 10, "roughness", "Manning's n is from 0.001 to 10."};

static cw_layer find_layer(const cw_space_type *type, cw_landscape *landscape, const char *name,
                           const cw_layer_limits *limits)
{
    const cw_layer layer = cw_layer_named(type, name);
    if (layer.present)
        cw_landscape_limit(landscape, layer.index, limits);
    return layer;
}

static bool read_rates(watershed *basin, const cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                       cw_error *error)
{
    basin->infiltration = find_layer(type, landscape, "infiltration", &infiltration_limits);
    basin->rain = find_layer(type, landscape, "rain", &rain_limits);
    if (basin->rain.present)
        cw_parameter_note(keys, "the layer 'rain' holds until a value comes to the input 'rain', which replaces it");
    return cw_parameter_allow_reload(keys, "infiltration", error) &&
           cw_bounded_parameter(keys, "infiltration", 0, 1e4, &basin->uniform_infiltration, error);
}

/* An initial value would set all ports, and pass for a known way down. */
static bool check_starts_dry(cw_parameters *keys, cw_error *error)
{
    for (const char *const *key = CW_NAMES("initialValue", "initialRow", "initialRowValue", "initialCellsValue",
                                           "initialMapValue", "initialRaster");
         *key; key++) {
        const char *word = cw_parameter_word(keys, *key);
        if (word && (strcmp(word, "0") != 0 || cw_parameter_nth(keys, *key, 1)))
            return cw_parameter_refuse(keys, *key, error, "the watershed starts dry, so leave %s out", *key);
    }
    return true;
}

bool cw_read_basin(watershed *basin, cw_space_type *type, cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    if (!check_starts_dry(keys, error) || !cw_terrain_configure(&basin->terrain, type, landscape, keys, error))
        return false;
    if (!basin->terrain.elevation.present && !basin->terrain.made_up)
        return cw_parameter_refuse(keys, "layer", error, "there is no terrain; add 'layer : elevation FILE'");
    const char *edges = cw_parameter_word(keys, "edges");
    basin->closed_edges = edges && !strcmp(edges, "closed");
    if (edges && !basin->closed_edges && strcmp(edges, "open") != 0)
        return cw_parameter_refuse(keys, "edges", error, "edges must be 'open' or 'closed', not '%s'", edges);
    basin->roughness = find_layer(type, landscape, "roughness", &roughness_limits);
    basin->uniform_roughness = 0.1;
    basin->quantum = 0.2;
    return cw_bounded_parameter(keys, "roughness", roughness_limits.least, roughness_limits.most,
                                &basin->uniform_roughness, error) &&
           cw_bounded_parameter(keys, "storageQuantum", 1e-3, 0.5, &basin->quantum, error);
}

static bool configure(cw_space_type *type, void *model_parameters, cw_landscape *landscape, cw_parameters *keys,
                      cw_error *error)
{
    watershed *basin = model_parameters;
    *basin = (watershed){.step = 20 * CW_SECOND};
    type->transition = cw_reservoir_transition;
    type->ports = ports;
    basin->keeps_tallies = !cw_parameter_legacy_rules(keys);
    type->variables = basin->keeps_tallies ? variables : legacy_variables;
    type->tallies = basin->keeps_tallies ? RESERVOIR_VARIABLES - TALLY_RATE : 0;
    type->broadcasts = inputs;
    const bool ok = cw_layers_check(type, CW_NAMES("elevation", "infiltration", "roughness", "rain"), keys, error) &&
                    cw_read_basin(basin, type, landscape, keys, error) &&
                    read_rates(basin, type, landscape, keys, error) && cw_step_parameter(keys, &basin->step, error) &&
                    cw_parameter_time(keys, "balanceAt", false, &basin->balance_at, error) &&
                    cw_parameter_bound_input(keys, inputs[0], 0, INFINITY, error) &&
                    cw_place_outlet(basin, landscape, keys, error);
    basin->markers[0] = (cw_marker){"outlet", basin->outlet.row, basin->outlet.column};
    return ok;
}

void cw_connect_outlet(cw_model *model, cw_space *space, const void *model_parameters)
{
    const watershed *basin = model_parameters;
    const int64_t position[] = {basin->outlet.row, basin->outlet.column, 0};
    cw_link(model, cw_cell_output_port(space, position, "out"),
            cw_output(model, cw_space_component(space), "discharge"));
    cw_space_set_looks(space, looks);
    cw_space_set_markers(space, basin->markers);
    cw_space_set_cell_width(space, basin->terrain.cell_width);
}

const cw_cell_binding cw_watershed = {.name = "Watershed",
                                      .parameters_size = sizeof(watershed),
                                      .configure = configure,
                                      .connect = cw_connect_outlet,
                                      .report = cw_report_balance};
