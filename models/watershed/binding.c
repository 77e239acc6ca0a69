/* Sets the watershed up from the keys of its section. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "models/watershed/watershed.h"

static const char *const ports[] = {"toward", "level", "stored", "soaked", NULL};
static const char *const inputs[] = {"rain", NULL};
static const char *const variables[RESERVOIR_VARIABLES + 1] = {"donors", "conveyance", "since",   "volume",
                                                               "loss",   "filling",    "soaking", "due"};

static bool ground_at(const cw_terrain *terrain, cw_landscape *landscape, cw_spot spot, double *ground, cw_error *error)
{
    *ground = 0;
    if (landscape && !cw_landscape_sample(landscape, terrain->elevation.index, spot.row, spot.column, ground, error))
        return false;
    if (!terrain->elevation.present)
        *ground += cw_made_up_ground(terrain, spot);
    return true;
}

static bool find_lowest_on_rim(watershed *basin, cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    const cw_terrain *terrain = &basin->terrain;
    double lowest = INFINITY, ground;
    for (int64_t row = 0; row < terrain->rows; row++) {
        const bool whole_row = row == 0 || row == terrain->rows - 1 || terrain->columns == 1;
        for (int64_t column = 0; column < terrain->columns; column += whole_row ? 1 : terrain->columns - 1) {
            if (!ground_at(terrain, landscape, (cw_spot){row, column}, &ground, error))
                return false;
            if (ground < lowest) {
                lowest = ground;
                basin->outlet = (cw_spot){row, column};
            }
        }
    }
    return lowest < INFINITY ||
           cw_parameter_refuse(keys, "outlet", error,
                               "no cell on the rim of the map has data, so say where the water leaves: "
                               "'outlet : (row,column)', or --set outlet=ROW,COLUMN");
}

static bool read_outlet(watershed *basin, cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    if (!cw_parameter_word(keys, "outlet"))
        return find_lowest_on_rim(basin, landscape, keys, error);
    double ground;
    return cw_terrain_spot(&basin->terrain, landscape, keys, "outlet", 0, &basin->outlet, error) &&
           ground_at(&basin->terrain, landscape, basin->outlet, &ground, error) &&
           (!isnan(ground) ||
            cw_parameter_refuse(keys, "outlet", error,
                                "the outlet at row %" PRId64 ", column %" PRId64 " is on a cell with no data",
                                basin->outlet.row, basin->outlet.column));
}

static bool read_ground(watershed *basin, const cw_space_type *type, cw_parameters *keys, cw_error *error)
{
    if (!basin->terrain.elevation.present && !basin->terrain.made_up)
        return cw_parameter_refuse(keys, "layer", error, "there is no terrain; add 'layer : elevation FILE'");
    const char *edges = cw_parameter_word(keys, "edges");
    basin->closed_edges = edges && !strcmp(edges, "closed");
    if (edges && !basin->closed_edges && strcmp(edges, "open") != 0)
        return cw_parameter_refuse(keys, "edges", error, "edges must be 'open' or 'closed', not '%s'", edges);
    basin->infiltration = cw_layer_named(type, "infiltration");
    return cw_bounded_parameter(keys, "infiltration", 0, 1e4, &basin->uniform_infiltration, error) &&
           cw_bounded_parameter(keys, "roughness", 1e-3, 10, &basin->roughness, error);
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

static bool configure(cw_space_type *type, void *model_parameters, cw_landscape *landscape, cw_parameters *keys,
                      cw_error *error)
{
    watershed *basin = model_parameters;
    *basin = (watershed){.roughness = 0.1, .quantum = 0.2, .step = 20 * CW_SECOND};
    type->transition = cw_reservoir_transition;
    type->ports = ports;
    type->variables = variables;
    type->broadcasts = inputs;
    return check_starts_dry(keys, error) && cw_layers_check(type, "elevation", "infiltration", keys, error) &&
           cw_terrain_configure(&basin->terrain, type, landscape, keys, error) &&
           read_ground(basin, type, keys, error) && cw_step_parameter(keys, &basin->step, error) &&
           cw_bounded_parameter(keys, "storageQuantum", 1e-3, 0.5, &basin->quantum, error) &&
           cw_parameter_time(keys, "balanceAt", false, &basin->balance_at, error) &&
           read_outlet(basin, landscape, keys, error);
}

static void connect_outlet(cw_model *model, cw_space *space, const void *model_parameters)
{
    const watershed *basin = model_parameters;
    const int64_t position[] = {basin->outlet.row, basin->outlet.column};
    cw_link(model, cw_cell_output_port(space, position, "out"),
            cw_output(model, cw_space_component(space), "discharge"));
}

const cw_cell_binding cw_watershed = {
    .name = "Watershed", .parameters_size = sizeof(watershed), .configure = configure, .connect = connect_outlet};
