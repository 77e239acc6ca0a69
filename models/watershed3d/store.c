/* A store's outflows stay as published until its water reaches a threshold, a quantum above or below what it held then.
 * The cell works out when that will be, and sleeps. Giver and taker see a flow change at the same instant, so no water
 * is made or lost. */
#include <math.h>

#include "models/watershed3d/watershed3d.h"

/* A smaller difference of two flows, as a share of them, is rounding. */
static const double rounding = 1e-13;
static const double beyond_any_run = 50 * 365 * 86400.0;

static double total_of(outflows flows)
{
    return flows.sideways + flows.down + flows.up;
}

static double inflow_of(const watershed3d *model, cw_cell *cell)
{
    const stratum kind = cw_stratum_at(model, cw_cell_coordinate(cell, 2));
    double sum = kind == SURFACE ? 0 : cw_cell_neighbor(cell, CELL_ABOVE, PORT_DOWN);
    sum += kind == BEDROCK ? 0 : cw_cell_neighbor(cell, CELL_BELOW, PORT_UP);
    return sum + cw_water_from(cell, (uint32_t)*cw_cell_variable(cell, RESERVOIR_DONORS));
}

/* Brings the accounts up to now, and opens them at new rates. False if there is no call for that. */
static bool settle(cw_cell *cell, const double rates[ACCOUNTS])
{
    const double now = (double)cw_cell_now(cell), elapsed = (now - *cw_cell_variable(cell, STORE_SINCE)) / CW_SECOND;
    bool changes = now == 0 || now == *cw_cell_variable(cell, STORE_DUE);
    for (uint32_t account = 0; account < ACCOUNTS; account++)
        changes |= rates[account] != *cw_cell_variable(cell, STORE_RATES + account);
    if (!changes)
        return false;
    *cw_cell_variable(cell, STORE_SINCE) = now;
    for (uint32_t account = 0; account < ACCOUNTS; account++) {
        *cw_cell_variable(cell, STORE_VOLUMES + account) += *cw_cell_variable(cell, STORE_RATES + account) * elapsed;
        *cw_cell_variable(cell, STORE_RATES + account) = rates[account];
    }
    return true;
}

/* Outflows that passed the inflow would only set the store swinging, so they stop where they meet it. */
static outflows approach(outflows old, outflows wanted, double inflow)
{
    const double share = (inflow - total_of(old)) / (total_of(wanted) - total_of(old));
    if (!(share > 0 && share < 1))
        return wanted;
    return (outflows){old.sideways + share * (wanted.sideways - old.sideways),
                      old.down + share * (wanted.down - old.down), old.up + share * (wanted.up - old.up)};
}

static void plan(const watershed3d *model, cw_cell *cell, outflows flows, double inflow)
{
    const int64_t now = cw_cell_now(cell), reloaded = cw_next_reload(&model->fields, now);
    const double held = *cw_cell_variable(cell, STORE_VOLUMES + WATER_HELD),
                 filling = *cw_cell_variable(cell, STORE_RATES + WATER_HELD);
    const double published = cw_cell_own(cell, WATER_STORED), quantum = cw_store_quantum(model, cell, published);
    const double threshold = filling > 0 ? published + quantum : fmax(published - quantum, 0);
    const double seconds = fabs(filling) > rounding * inflow ? (threshold - held) / filling : INFINITY;
    const int64_t wait = seconds < beyond_any_run ? (int64_t)fmax(seconds * CW_SECOND, 1) : CW_NEVER;
    const int64_t crossing = wait < CW_NEVER - now ? now + wait : CW_NEVER;
    const int64_t due = reloaded < crossing ? reloaded : crossing, delay = due == CW_NEVER ? CW_NEVER : due - now;
    const double then = due == CW_NEVER   ? published
                        : due == crossing ? threshold
                                          : fmax(held + filling * (double)delay / CW_SECOND, 0);
    if (due != CW_NEVER)
        flows = approach(flows, cw_store_outflows(model, cell, then, due),
                         inflow - cw_store_evaporation(model, cell, then, due));
    *cw_cell_variable(cell, STORE_DUE) = (double)due;
    /* Only a change moves an inertial timer, and the new plan might differ in nothing but its time. */
    cw_cell_publish(cell, WATER_STORED, NAN, delay);
    cw_cell_publish(cell, WATER_STORED, then, delay);
    cw_cell_publish(cell, WATER_OUTFLOW, flows.sideways, delay);
    cw_cell_publish(cell, PORT_DOWN, flows.down, delay);
    cw_cell_publish(cell, PORT_UP, flows.up, delay);
}

void cw_store_transition(cw_cell *cell, const void *parameters)
{
    const watershed3d *model = parameters;
    const int64_t now = cw_cell_now(cell);
    if (now == 0 && cw_find_drainage(&model->basin, cell)) {
        cw_cell_publish(cell, PORT_UP, 0, 0);
        return;
    }
    if (cw_cell_broadcast(cell, RAIN) < 0 || cw_cell_broadcast(cell, EVAPORATION) < 0) {
        cw_cell_fail(cell, "the input %s is negative", cw_cell_broadcast(cell, RAIN) < 0 ? "rain" : "evaporation");
        return;
    }
    const outflows flows = {cw_cell_own(cell, WATER_OUTFLOW), cw_cell_own(cell, PORT_DOWN), cw_cell_own(cell, PORT_UP)};
    double rates[ACCOUNTS] = {
        [WATER_RAINED] =
            cw_cell_coordinate(cell, 2) ? 0 : cw_column_area(model) * cw_field_at(&model->fields, cell, RAIN, now),
        [WATER_EVAPORATED] = cw_store_evaporation(model, cell, cw_cell_own(cell, WATER_STORED), now),
        [WATER_LEFT] = cw_cell_own(cell, WATER_TOWARD) == TOWARD_OUTSIDE ? flows.sideways : 0};
    const double inflow = rates[WATER_RAINED] + inflow_of(model, cell);
    rates[WATER_HELD] = inflow - rates[WATER_EVAPORATED] - total_of(flows);
    if (settle(cell, rates))
        plan(model, cell, flows, inflow);
}
