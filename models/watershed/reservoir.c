/* A cell is a reservoir whose outflow stays as published until its storage has moved by a quantum. Giver and taker see
 * each change of a flow at the same instant, so no water is made or lost, and a cell in a steady state is silent.
 * Changes fall on whole time steps, which keeps many cells in step. */
#include <math.h>

#include "models/watershed/watershed.h"

static const double millimetre_an_hour = 1e-3 / 3600;
/* Depths in metres: what clings to the ground, and the depth below which the quantum shrinks no further. */
static const double film = 1e-4, shallow = 5e-3;

typedef struct {
    double area, conveyance, step, quantum;
    double stored, inflow, outflow;
} reservoir;

/* Water crosses at most one cell in a step, and this much slower leaves a cell time to answer. */
static const double least_residence = 1.5;

static double outflow_at(const reservoir *cell, double stored)
{
    const double depth = stored / cell->area;
    if (depth < film)
        return 0;
    return fmin(cell->conveyance * depth * cbrt(depth * depth), stored / (least_residence * cell->step));
}

static double storage_for(const reservoir *cell, double outflow)
{
    return fmax(cell->area * pow(outflow / cell->conveyance, 0.6), outflow * least_residence * cell->step);
}

static double half_quantum(const reservoir *cell, double stored)
{
    return (stored + cell->area * shallow) * cell->quantum / 2;
}

/* An outflow stands for the storages within half a quantum of its own. A draining cell also keeps a step's outflow, so
 * that it cannot run dry before it can next speak. */
static double seconds_to_limit(const reservoir *cell)
{
    const double filling = cell->inflow - cell->outflow;
    if (filling == 0 || cell->conveyance == 0)
        return INFINITY;
    const double settled = storage_for(cell, cell->outflow), margin = half_quantum(cell, settled);
    const double limit = filling > 0 ? settled + margin : fmax(settled - margin, cell->outflow * cell->step);
    return (limit - cell->stored) / filling;
}

/* The outflow of the middle of the next quantum, but never past the inflow, which would only set it swinging. */
static double next_outflow(const reservoir *cell, double stored)
{
    const bool rising = cell->inflow > cell->outflow;
    const double wanted = outflow_at(cell, stored + (rising ? 1 : -1) * half_quantum(cell, stored));
    const double low = rising ? cell->outflow : cell->inflow, high = rising ? cell->inflow : cell->outflow;
    return fmin(wanted < low ? low : wanted > high ? high : wanted, stored > 0 ? stored / cell->step : 0);
}

/* A cell that can wait long keeps to a slow beat, so that it speaks together with its like. */
static int64_t next_change(const watershed *basin, int64_t now, double seconds)
{
    const double beyond_any_run = 50 * 365 * 86400.0;
    int64_t due = CW_NEVER;
    if (seconds < beyond_any_run) {
        const int64_t wait = seconds > 0 ? (int64_t)(seconds * CW_SECOND) : 0;
        int64_t beat = basin->step;
        while (4 * beat <= wait)
            beat *= 2;
        due = (now + (wait > beat ? wait : beat)) / beat * beat;
    }
    return basin->balance_at > now && basin->balance_at < due ? basin->balance_at : due;
}

static void plan(const watershed *basin, cw_cell *cell, const reservoir *state)
{
    const int64_t now = cw_cell_now(cell), due = next_change(basin, now, seconds_to_limit(state));
    const int64_t delay = due == CW_NEVER ? CW_NEVER : due - now;
    const double seconds = due == CW_NEVER ? 0 : (double)delay / CW_SECOND;
    const double stored = state->stored + (state->inflow - state->outflow) * seconds;
    const double soaked =
        *cw_cell_variable(cell, RESERVOIR_SOAKED) + *cw_cell_variable(cell, RESERVOIR_SOAKING) * seconds;
    *cw_cell_variable(cell, RESERVOIR_DUE) = (double)due;
    /* Only a change moves an inertial timer, and the new plan might differ in nothing but its time. */
    cw_cell_publish(cell, WATER_STORED, NAN, delay);
    cw_cell_publish(cell, WATER_STORED, stored, delay);
    cw_cell_publish(cell, WATER_SOAKED, soaked, delay);
    cw_cell_publish(cell, WATER_OUTFLOW, next_outflow(state, stored), delay);
}

/* Brings the accounts up to now, and opens them at new rates. */
static void settle(cw_cell *cell, double filling, double soaking)
{
    const double now = (double)cw_cell_now(cell) / CW_SECOND, elapsed = now - *cw_cell_variable(cell, RESERVOIR_SINCE);
    *cw_cell_variable(cell, RESERVOIR_SINCE) = now;
    *cw_cell_variable(cell, RESERVOIR_STORED) += *cw_cell_variable(cell, RESERVOIR_FILLING) * elapsed;
    *cw_cell_variable(cell, RESERVOIR_SOAKED) += *cw_cell_variable(cell, RESERVOIR_SOAKING) * elapsed;
    *cw_cell_variable(cell, RESERVOIR_FILLING) = filling;
    *cw_cell_variable(cell, RESERVOIR_SOAKING) = soaking;
}

static void tally(cw_cell *cell, double rate)
{
    const double change = rate - *cw_cell_variable(cell, TALLY_RATE);
    *cw_cell_variable(cell, TALLY_OFFSET) += change * ((double)cw_cell_now(cell) / CW_SECOND);
    *cw_cell_variable(cell, TALLY_RATE) = rate;
}

void cw_reservoir_transition(cw_cell *cell, const void *parameters)
{
    const watershed *basin = parameters;
    const int64_t now = cw_cell_now(cell);
    if (now == 0 && cw_find_drainage(basin, cell))
        return;
    const double received = cw_cell_broadcast(cell, 0);
    const double rain = !isnan(received) ? received : basin->rain.present ? cw_cell_own(cell, basin->rain.plane) : 0;
    const double capacity =
        basin->infiltration.present ? cw_cell_own(cell, basin->infiltration.plane) : basin->uniform_infiltration;
    if (rain < 0 || capacity < 0) {
        cw_cell_fail(cell, "%s of %g mm/h is negative", rain < 0 ? "rain" : "infiltration", fmin(rain, capacity));
        return;
    }
    const double area = basin->terrain.cell_width * basin->terrain.cell_height;
    const uint32_t donors = (uint32_t)*cw_cell_variable(cell, RESERVOIR_DONORS);
    if (!donors && cw_same_spot(cw_spot_of(cell), basin->gauge))
        tally(cell, (isnan(received) ? basin->layer_rain : received * basin->active_cells) * millimetre_an_hour * area);
    const double arriving = rain * millimetre_an_hour * area + cw_water_from(cell, donors);
    const double soaking = fmin(arriving, capacity * millimetre_an_hour * area);
    const double inflow = arriving - soaking, outflow = cw_cell_own(cell, WATER_OUTFLOW);
    if (now > 0 && (double)now != *cw_cell_variable(cell, RESERVOIR_DUE) &&
        inflow - outflow == *cw_cell_variable(cell, RESERVOIR_FILLING) &&
        soaking == *cw_cell_variable(cell, RESERVOIR_SOAKING))
        return;
    if (now > 0 && basin->keeps_tallies && cw_cell_own(cell, WATER_TOWARD) == TOWARD_OUTSIDE)
        tally(cell, outflow);
    settle(cell, inflow - outflow, soaking);
    plan(basin, cell,
         &(reservoir){area, *cw_cell_variable(cell, RESERVOIR_CONVEYANCE), (double)basin->step / CW_SECOND,
                      basin->quantum, *cw_cell_variable(cell, RESERVOIR_STORED), inflow, outflow});
}
