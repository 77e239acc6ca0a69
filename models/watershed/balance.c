/* Where the rain has gone, from the accounts that the cells keep. */
#include <math.h>

#include "models/watershed/watershed.h"

enum { WINDOW_CELLS = 2048 };

typedef struct {
    double rain, soaked, stored, by_outlet, elsewhere; /* m3 */
} balance;

/* Every rank adds all cells in one order, so the sums do not depend on the ranks. */
static void add_cells(const watershed *basin, cw_space *space, const cw_window *window, double now, balance *sum)
{
    double held[RESERVOIR_VARIABLES][WINDOW_CELLS];
    for (uint32_t variable = RESERVOIR_SINCE; variable < RESERVOIR_VARIABLES; variable++)
        if (variable != RESERVOIR_DUE)
            cw_space_read(space, CW_PLANE_VARIABLE(variable), window, held[variable]);
    for (int64_t i = 0; i < window->count[0] * window->count[1]; i++) {
        if (isnan(held[RESERVOIR_SINCE][i]))
            continue;
        const cw_spot spot = {window->first[0] + i / window->count[1], window->first[1] + i % window->count[1]};
        const double elapsed = now - held[RESERVOIR_SINCE][i];
        sum->stored += held[RESERVOIR_STORED][i] + held[RESERVOIR_FILLING][i] * elapsed;
        sum->soaked += held[RESERVOIR_SOAKED][i] + held[RESERVOIR_SOAKING][i] * elapsed;
        double *total = cw_same_spot(spot, basin->gauge)    ? &sum->rain
                        : cw_same_spot(spot, basin->outlet) ? &sum->by_outlet
                                                            : &sum->elsewhere;
        *total += held[TALLY_RATE][i] * now - held[TALLY_OFFSET][i];
    }
}

static balance add_up(const watershed *basin, cw_space *space, double now)
{
    balance sum = {0};
    for (cw_window window = {.step = {1, 1}}; cw_next_window(&basin->terrain, WINDOW_CELLS, &window);)
        add_cells(basin, space, &window, now, &sum);
    return sum;
}

void cw_report_balance(cw_space *space, const void *parameters, const cw_run_report *report)
{
    const watershed *basin = parameters;
    if (!basin->keeps_tallies)
        return;
    balance sum = add_up(basin, space, (double)report->end_ns / CW_SECOND);
    if (basin->gauge.row < 0)
        sum.rain = sum.soaked + sum.stored + sum.by_outlet + sum.elsewhere;
    char time[CW_TIME_TEXT];
    cw_time_format(report->end_ns, time);
    if (sum.rain > 0)
        cw_report_note(report, space,
                       "water balance at %s: of %.7g m3 of rain, %.7g left by the outlet, %.7g left elsewhere, %.7g "
                       "soaked in and %.7g is stored",
                       time, sum.rain, sum.by_outlet, sum.elsewhere, sum.soaked, fmax(sum.stored, 0));
    else
        cw_report_note(report, space, "water balance at %s: no rain has fallen yet", time);
}
