/* Where the rain has gone, from the accounts that the cells keep. */
#include <math.h>

#include "models/watershed3d/watershed3d.h"

enum { WINDOW_CELLS = 2048 };

/* Every rank adds all cells in one order, so the sums do not depend on the ranks. */
static void add_cells(cw_space *space, const cw_window *window, int64_t now, double sums[ACCOUNTS])
{
    double since[WINDOW_CELLS], volumes[WINDOW_CELLS], rates[WINDOW_CELLS];
    cw_space_read(space, CW_PLANE_VARIABLE(STORE_SINCE), window, since);
    for (uint32_t account = 0; account < ACCOUNTS; account++) {
        cw_space_read(space, CW_PLANE_VARIABLE(STORE_VOLUMES + account), window, volumes);
        cw_space_read(space, CW_PLANE_VARIABLE(STORE_RATES + account), window, rates);
        double sum = 0;
        for (int64_t i = 0; i < window->count[0] * window->count[1]; i++)
            sum += isnan(since[i]) ? 0 : volumes[i] + rates[i] * ((double)now - since[i]) / CW_SECOND;
        sums[account] += sum;
    }
}

void cw_report_stores(cw_space *space, const void *parameters, const cw_run_report *report)
{
    const watershed3d *model = parameters;
    const int64_t *size = cw_space_type_of(space)->size;
    double sums[STRATA][ACCOUNTS] = {{0}};
    for (int64_t depth = 0; depth < size[2]; depth++)
        for (cw_window window = {.first[2] = depth, .count[2] = 1, .step = {1, 1, 1}};
             cw_next_window(&model->basin.terrain, WINDOW_CELLS, &window);)
            add_cells(space, &window, report->end_ns, sums[cw_stratum_at(model, depth)]);
    char time[CW_TIME_TEXT];
    cw_time_format(report->end_ns, time);
    const double rain = sums[SURFACE][WATER_RAINED];
    if (rain <= 0) {
        cw_report_note(report, space, "water balance at %s: no rain has fallen yet", time);
        return;
    }
    double missing = rain;
    for (stratum kind = 0; kind < STRATA; kind++)
        missing -= sums[kind][WATER_HELD] + sums[kind][WATER_EVAPORATED] + sums[kind][WATER_LEFT];
    cw_report_note(
        report, space,
        "water balance at %s: of %.11g m3 of rain, %.11g ran off, %.11g left under the ground and %.11g "
        "evaporated; %.11g is on the surface, %.11g in the soil and %.11g in the bedrock; the relative error "
        "is %.0e",
        time, rain, sums[SURFACE][WATER_LEFT], sums[SOIL][WATER_LEFT] + sums[BEDROCK][WATER_LEFT],
        sums[SOIL][WATER_EVAPORATED], fmax(sums[SURFACE][WATER_HELD], 0), fmax(sums[SOIL][WATER_HELD], 0),
        fmax(sums[BEDROCK][WATER_HELD], 0), fabs(missing) / rain);
}
