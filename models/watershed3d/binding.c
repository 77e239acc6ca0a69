/* Sets the 3-D watershed up from the keys of its section. */
#include <math.h>

#include "models/watershed3d/watershed3d.h"

static const char *const ports[STORE_PORTS] = {"toward", "level", "stored", "down", "up"};
static const char *const inputs[] = {[RAIN] = "rain", [EVAPORATION] = "evaporation", NULL};
static const char *const variables[STORE_VARIABLES + 1] = {"donors",  "conveyance", "since",  "due",
                                                           "held",    "rained",     "lost",   "left",
                                                           "filling", "raining",    "losing", "leaving"};
static const int32_t neighbors[STORE_NEIGHBORS][3] = {{-1, 0, 0}, {-1, 1, 0}, {0, 1, 0},  {1, 1, 0},
                                                      {1, 0, 0},  {1, -1, 0}, {0, -1, 0}, {-1, -1, 0},
                                                      {0, 0, 0},  {0, 0, -1}, {0, 0, 1}};

static bool read_column(watershed3d *model, cw_parameters *keys, cw_error *error)
{
    double layers = 1;
    const bool ok =
        cw_bounded_parameter(keys, "soilLayers", 1, MOST_SOIL_LAYERS, &layers, error) &&
        (layers == floor(layers) || cw_parameter_refuse(keys, "soilLayers", error, "soilLayers must be whole")) &&
        cw_bounded_parameter(keys, "soilDepth", 0.01, 100, &model->soil_depth, error) &&
        cw_bounded_parameter(keys, "porosity", 0.01, 1, &model->porosity, error) &&
        cw_bounded_parameter(keys, "fieldCapacity", 0.01, 0.99, &model->field_capacity, error) &&
        cw_bounded_parameter(keys, "leakage", 0, 1e4, &model->leakage, error) &&
        cw_bounded_parameter(keys, "bedrockStorage", 1e-3, 100, &model->bedrock_capacity, error) &&
        cw_parameter_time(keys, "recession", false, &model->recession, error) &&
        (model->recession >= CW_SECOND ||
         cw_parameter_refuse(keys, "recession", error, "recession must be 1s or more"));
    model->soil_layers = ok ? (int64_t)layers : 0;
    return ok;
}

static bool configure(cw_space_type *type, void *model_parameters, cw_landscape *landscape, cw_parameters *keys,
                      cw_error *error)
{
    watershed3d *model = model_parameters;
    *model = (watershed3d){.fields.uniform = {[INFILTRATION] = 10, [CONDUCTIVITY] = 20},
                           .soil_depth = 0.3,
                           .porosity = 0.4,
                           .field_capacity = 0.3,
                           .bedrock_capacity = 0.2,
                           .leakage = 1,
                           .recession = CW_SECOND * 48 * 3600};
    type->transition = cw_store_transition;
    type->ports = ports;
    type->variables = variables;
    type->broadcasts = inputs;
    if (type->dimensions != 2)
        return cw_parameter_refuse(keys, "dim", error, "give the rows and columns only; soilLayers sets the depth");
    if (!cw_read_fields(&model->fields, type, landscape, keys, error) ||
        !cw_read_basin(&model->basin, type, landscape, keys, error) || !read_column(model, keys, error) ||
        !cw_parameter_bound_input(keys, inputs[RAIN], 0, INFINITY, error) ||
        !cw_parameter_bound_input(keys, inputs[EVAPORATION], 0, INFINITY, error) ||
        !cw_place_outlet(&model->basin, landscape, keys, error))
        return false;
    model->basin.markers[0] = (cw_marker){"outlet", model->basin.outlet.row, model->basin.outlet.column};
    type->dimensions = 3;
    type->size[2] = model->soil_layers + 2;
    type->neighbor_count = STORE_NEIGHBORS;
    type->neighbors = &neighbors[0][0];
    return true;
}

const cw_cell_binding cw_watershed3d = {.name = "Watershed3D",
                                        .parameters_size = sizeof(watershed3d),
                                        .configure = configure,
                                        .connect = cw_connect_outlet,
                                        .report = cw_report_stores};
