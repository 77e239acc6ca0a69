#include "models/wildfire/ignition.h"

#include <inttypes.h>
#include <string.h>

#define THE_IGNITION "the ignition at row %" PRId64 ", column %" PRId64

static bool refuse_ground(const wildfire *fire, cw_spot spot, const char *ground, cw_parameters *keys, cw_error *error)
{
    return cw_parameter_refuse(
        keys, "ignition", error, THE_IGNITION " is on %s%s", spot.row, spot.column, ground,
        fire->lit_by_default ? "\nThat is the middle of the map; choose a place with 'ignition : (row,column)'." : "");
}

static bool warn_if_too_moist(const wildfire *fire, cw_landscape *landscape, cw_spot spot, double code,
                              cw_parameters *keys, cw_error *error)
{
    weather_state weather = fire->weather.first;
    for (int i = 0; i < WEATHER_INPUTS; i++) {
        const cw_layer *layer = &fire->weather.layers[i];
        if (layer->present &&
            !cw_landscape_sample(landscape, layer->index, spot.row, spot.column, &weather.values[i], error))
            return false;
    }
    const cw_fuel_bed *bed = cw_fuel_bed_for(&fire->fuel, code);
    if (cw_spread_in(&fire->weather, &weather, bed, (cw_vector){0}).head_rate == 0)
        cw_parameter_warn(keys, "ignition",
                          THE_IGNITION " is on fuel %g, which at first is too moist to carry a fire: its moisture of "
                                       "extinction is %g%%, and moisture1h is %g%%",
                          spot.row, spot.column, code, 100 * bed->dead_extinction, weather.values[WEATHER_1H]);
    return true;
}

static bool check_ignition(const wildfire *fire, cw_landscape *landscape, cw_spot spot, cw_parameters *keys,
                           cw_error *error)
{
    double code = 0;
    if (landscape && !cw_landscape_sample(landscape, fire->fuel.layer.index, spot.row, spot.column, &code, error))
        return false;
    if (!fire->fuel.layer.present && !isnan(code))
        code = cw_fuel_code_at(&fire->fuel, &fire->terrain, spot);
    fire_state state;
    const bool known = cw_fuel_state(&fire->fuel, code, &state);
    if (known && state == FIRE_UNBURNED)
        return warn_if_too_moist(fire, landscape, spot, code, keys, error);
    cw_error ground;
    if (isnan(code))
        cw_error_set(&ground, "a cell with no data");
    else if (!known)
        cw_error_set(&ground, "an " UNKNOWN_FUEL, code);
    else
        cw_error_set(&ground, "%s (fuel code %g), which does not burn", state == FIRE_WATER ? "water" : "bare ground",
                     code);
    return refuse_ground(fire, spot, ground.message, keys, error);
}

static bool has_initial_values(cw_parameters *keys)
{
    for (const char *const *key = CW_NAMES("initialValue", "initialRaster", "initialCellsValue", "initialMapValue",
                                           "initialRow", "initialRowValue");
         *key; key++)
        if (cw_parameter_nth(keys, *key, 0))
            return true;
    return false;
}

bool cw_ignitions_read(wildfire *fire, cw_landscape *landscape, cw_parameters *keys, cw_error *error)
{
    const char *first = cw_parameter_nth(keys, "ignition", 0);
    if (!first) {
        fire->lit_by_default = true;
        fire->ignitions[fire->ignition_count++] = (cw_spot){fire->terrain.rows / 2, fire->terrain.columns / 2};
        return check_ignition(fire, landscape, fire->ignitions[0], keys,
                              has_initial_values(keys) ? &fire->default_refusal : error) ||
               has_initial_values(keys);
    }
    fire->lit_at_random = !strcmp(first, "random") && !cw_parameter_nth(keys, "ignition", 1);
    if (fire->lit_at_random)
        return true;
    if (!strcmp(first, "none") && !cw_parameter_nth(keys, "ignition", 1))
        return true;
    for (size_t i = 0; cw_parameter_nth(keys, "ignition", i); fire->ignition_count = ++i) {
        if (i == MOST_IGNITIONS)
            return cw_parameter_refuse(keys, "ignition", error,
                                       "there are more than %d ignitions; give them as initial values of 1",
                                       MOST_IGNITIONS);
        if (!cw_terrain_spot(&fire->terrain, landscape, keys, "ignition", i, &fire->ignitions[i], error) ||
            !check_ignition(fire, landscape, fire->ignitions[i], keys, error))
            return false;
    }
    return true;
}

static bool check_initial_value(const wildfire *fire, cw_space *space, cw_spot spot, cw_parameters *keys,
                                cw_error *error)
{
    double value;
    cw_space_read(space, FIRE_STATE, &(cw_window){{spot.row, spot.column}, {1, 1}, {1, 1}}, &value);
    if (value >= FIRE_UNBURNED && value != FIRE_BURNED)
        return true;
    cw_error ground;
    cw_error_set(&ground, "%s (initial value %g), which does not burn",
                 value == FIRE_BURNED ? "burned ground" : "a firebreak", value);
    return refuse_ground(fire, spot, ground.message, keys, error);
}

/* Collective: offers `count` cells of a row, so that each burnable one offered so far is equally likely to be the
 * ignition. `scratch` has room for twice as many values. */
static void offer_cells(wildfire *fire, cw_space *space, cw_spot first, int64_t count, double *scratch,
                        uint64_t *burnable, cw_random *random)
{
    const cw_window window = {{first.row, first.column}, {1, count}, {1, 1}};
    double *values = scratch, *codes = scratch + count;
    cw_space_read(space, FIRE_STATE, &window, values);
    if (fire->fuel.layer.present)
        cw_space_read(space, fire->fuel.layer.plane, &window, codes);
    for (int64_t i = 0; i < count; i++) {
        const cw_spot spot = {first.row, first.column + i};
        const double code = fire->fuel.layer.present ? codes[i] : cw_fuel_code_at(&fire->fuel, &fire->terrain, spot);
        if (values[i] == FIRE_UNBURNED && cw_fuel_bed_for(&fire->fuel, code) &&
            cw_random_bits(random) % ++*burnable == 0)
            fire->ignitions[0] = spot;
    }
}

/* Tries single cells first, and goes through the whole map only if fuel is rare. */
static bool draw_ignition(wildfire *fire, cw_space *space, cw_parameters *keys, cw_error *error)
{
    enum { SINGLE_TRIES = 200, STRETCH = 1024 };
    const int64_t rows = fire->terrain.rows, columns = fire->terrain.columns;
    cw_random random = cw_space_draws(space, WEATHER_INPUTS);
    double scratch[2 * STRETCH];
    uint64_t burnable = 0;
    for (int i = 0; i < SINGLE_TRIES && !burnable; i++) {
        const int64_t cell = (int64_t)(cw_random_bits(&random) % (uint64_t)(rows * columns));
        offer_cells(fire, space, (cw_spot){cell / columns, cell % columns}, 1, scratch, &burnable, &random);
    }
    const bool is_rare = !burnable;
    for (int64_t row = 0; is_rare && row < rows; row++)
        for (int64_t column = 0; column < columns; column += STRETCH)
            offer_cells(fire, space, (cw_spot){row, column}, columns - column < STRETCH ? columns - column : STRETCH,
                        scratch, &burnable, &random);
    if (!burnable)
        return cw_parameter_refuse(keys, "ignition", error, "no cell has unburned fuel, so no ignition can be drawn");
    fire->ignition_count = 1;
    cw_parameter_note(keys, "the ignition is drawn at row %" PRId64 ", column %" PRId64, fire->ignitions->row,
                      fire->ignitions->column);
    return true;
}

void cw_ignitions_mark(wildfire *fire)
{
    for (size_t i = 0; i < fire->ignition_count; i++)
        fire->markers[i] = (cw_marker){"ignition", fire->ignitions[i].row, fire->ignitions[i].column};
    fire->markers[fire->ignition_count] = (cw_marker){0};
}

bool cw_ignitions_settle(wildfire *fire, cw_space *space, cw_parameters *keys, cw_error *error)
{
    if (fire->lit_at_random)
        return draw_ignition(fire, space, keys, error);
    if (fire->legacy)
        return true;
    const bool has_values = has_initial_values(keys);
    const uint64_t alight = has_values ? cw_space_tally(space, FIRE_STATE, FIRE_BURNING, FIRE_JUST_LIT).count : 0;
    if (fire->lit_by_default && alight) {
        fire->ignition_count = 0;
        cw_parameter_note(keys, "the fire starts from the %" PRIu64 " cell%s that the initial values light", alight,
                          alight > 1 ? "s" : "");
    } else if (fire->default_refusal.message[0]) {
        return cw_error_set(error, "%s", fire->default_refusal.message);
    } else if (fire->lit_by_default) {
        cw_parameter_note(keys,
                          "no ignition is given, so the fire starts in the middle, at row %" PRId64 ", column %" PRId64,
                          fire->ignitions->row, fire->ignitions->column);
    }
    for (size_t i = 0; has_values && i < fire->ignition_count; i++)
        if (!check_initial_value(fire, space, fire->ignitions[i], keys, error))
            return false;
    return true;
}
