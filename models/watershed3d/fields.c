/* The quantities that a key gives for the whole map or a layer cell by cell, and that another layer may replace later.
 */
#include <math.h>
#include <string.h>

#include "models/watershed3d/watershed3d.h"

static const char *const names[FIELDS + 1] = {"rain", "evaporation", "infiltration", "conductivity"};
static const cw_layer_limits limits = {0, 1e4, "rate in mm/h", NULL};

static void add_reload(field_plan *plan, cw_landscape *landscape, cw_layer layer, field what, int64_t ns)
{
    cw_landscape_limit(landscape, layer.index, &limits);
    uint32_t at = plan->reload_count++;
    for (; at && plan->reloads[at - 1].ns > ns; at--)
        plan->reloads[at] = plan->reloads[at - 1];
    plan->reloads[at] = (reload){ns, what, layer.plane};
}

static bool read_reload(field_plan *plan, const cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                        size_t index, cw_error *error)
{
    const char *name = cw_parameter_nth(keys, "reload", 3 * index),
               *source = cw_parameter_nth(keys, "reload", 3 * index + 1),
               *time = cw_parameter_nth(keys, "reload", 3 * index + 2);
    if (!time || index == MOST_RELOADS)
        return cw_parameter_refuse_word(keys, "reload", name, error,
                                        "write 'reload : QUANTITY LAYER TIME', at most %d times", MOST_RELOADS);
    field what = 0;
    while (what < FIELDS && strcmp(names[what], name) != 0)
        what++;
    if (what == FIELDS)
        return cw_parameter_refuse_word(keys, "reload", name, error,
                                        "'%s' cannot be loaded again; choose from rain, evaporation, infiltration and "
                                        "conductivity",
                                        name);
    const cw_layer layer = cw_layer_named(type, source);
    if (!layer.present)
        return cw_parameter_refuse_word(keys, "reload", source, error, "there is no layer '%s'; add 'layer : %s FILE'",
                                        source, source);
    int64_t ns = 0;
    if (!cw_time_parse(time, &ns, error))
        return cw_parameter_refuse_word(keys, "reload", time, error, "%s", error->message);
    for (const reload *other = plan->reloads; other < plan->reloads + plan->reload_count; other++)
        if (other->what == what && other->ns == ns)
            return cw_parameter_refuse_word(keys, "reload", time, error, "%s is loaded twice at %s", name, time);
    add_reload(plan, landscape, layer, what, ns);
    return true;
}

bool cw_read_fields(field_plan *plan, const cw_space_type *type, cw_landscape *landscape, cw_parameters *keys,
                    cw_error *error)
{
    const char *known[2 + FIELDS + 1] = {"elevation", "roughness"};
    memcpy(known + 2, names, sizeof names);
    for (field what = 0; what < FIELDS; what++) {
        const cw_layer layer = cw_layer_named(type, names[what]);
        if (!cw_bounded_parameter(keys, names[what], limits.least, limits.most, &plan->uniform[what], error))
            return false;
        if (layer.present)
            add_reload(plan, landscape, layer, what, 0);
    }
    for (size_t i = 0; cw_parameter_nth(keys, "reload", 3 * i); i++)
        if (!read_reload(plan, type, landscape, keys, i, error))
            return false;
    return cw_layers_check(type, known, keys, error);
}

double cw_field_at(const field_plan *plan, const cw_cell *cell, field what, int64_t ns)
{
    double value = plan->uniform[what];
    for (const reload *each = plan->reloads; each < plan->reloads + plan->reload_count && each->ns <= ns; each++)
        if (each->what == what)
            value = cw_cell_own(cell, each->plane);
    const double input = what <= EVAPORATION ? cw_cell_broadcast(cell, what) : NAN;
    return (value + (isnan(input) ? 0 : input)) * 1e-3 / 3600;
}

int64_t cw_next_reload(const field_plan *plan, int64_t ns)
{
    for (const reload *each = plan->reloads; each < plan->reloads + plan->reload_count; each++)
        if (each->ns > ns)
            return each->ns;
    return CW_NEVER;
}
