/* `cellwarp drawlog`: a log as grids of text, with the flags of CD++'s drawlog. */
#include <cellwarp/models.h>

#include <inttypes.h>

#include "celldevs/log/log_time.h"
#include "cli/command.h"
#include "cli/logs/replay.h"
#include "cli/logs/text_frame.h"

typedef struct {
    int64_t first_ns, interval; /* no interval gives a frame for each time stamp */
    uint64_t bare_plane;        /* from 1; 0 for whole frames */
    column_format format;
    uint32_t port;
} drawing;

static const option_group options = {
    "Options",
    (const option[]){
        {"log", 'l', "FILE", "a log, plain or .gz, or CD++'s index of log files (default: standard input)"},
        {"model", 'm', "FILE", "the model, for the size and the initial values (default: what the log shows)"},
        {"space", 'c', "NAME", "the cell space (default: the first)"},
        {"from", 't', "TIME", "the time of the first frame (default 0)"},
        {"interval", 'i', "TIME", "the time between frames (default: a frame for each time stamp)"},
        {"width", 'w', "N", "the width of a column (default 10)"},
        {"decimals", 'p', "N", "digits after the point (default 3)"},
        {"blank-zeros", '0', NULL, "print zeros as blanks"},
        {"port", 'n', "NAME", "the neighbour port to show (default out)"},
        {"bare-plane", 'f', "K", "print only the numbers of plane K, counted from 1"},
        {"dialect", 0, "NAME", "current or classic: how to read the model's initial values"},
        {0}}};

static bool read_drawing(const arguments *given, drawing *plan, cw_error *error)
{
    uint64_t width = 10, decimals = 3;
    if (!option_time(given, "from", &plan->first_ns, error) ||
        !option_time(given, "interval", &plan->interval, error) ||
        !option_integer(given, "width", 1, WIDEST_COLUMN, &width, error) ||
        !option_integer(given, "decimals", 0, WIDEST_COLUMN, &decimals, error) ||
        !option_integer(given, "bare-plane", 1, INT64_MAX, &plan->bare_plane, error))
        return false;
    plan->format = (column_format){(int)width, (int)decimals, option_text(given, "blank-zeros")};
    return plan->interval > 0 || !option_text(given, "interval") ||
           cw_error_set(error, "the interval must be above 0; leave out -i for a frame at each time stamp");
}

static bool fit_to_grid(drawing *plan, const cell_grid *grid, const char *port, cw_error *error)
{
    if (port && !cell_grid_field(grid, port, &plan->port, error))
        return false;
    if (plan->port >= grid->port_count)
        return cw_error_set(error, "%s is a layer, which no log holds; name a port", port);
    if (plan->bare_plane && grid->dimensions > 3)
        return cw_error_set(error, "-f needs 2 or 3 dimensions, and %s has %" PRIu32, grid->name, grid->dimensions);
    const int64_t planes = grid->dimensions == 3 ? grid->size[2] : 1;
    return plan->bare_plane <= (uint64_t)planes ||
           cw_error_set(error, "-f counts from 1, and the last plane of %s is %" PRId64, grid->name, planes);
}

static void print_frame(const replay *log, const drawing *plan, int64_t ns)
{
    const double *values = log->grid.replayed[plan->port];
    if (plan->bare_plane) {
        text_frame_print_plane(&log->grid, values, (int64_t)plan->bare_plane - 1, &plan->format, stdout);
    } else {
        char time[CW_TIME_TEXT];
        cw_put_log_time(time, ns, log->dialect);
        const uint64_t line = log->dialect == CW_LOG_CLASSIC && log->last_line ? log->last_line : 1;
        printf("Line : %" PRIu64 " - Time: %s\n", line, time);
        text_frame_print(&log->grid, values, &plan->format, stdout);
    }
    putchar('\n');
}

/* The last frame is the first that shows the end of the log. */
static bool print_frames(replay *log, const drawing *plan, cw_error *error)
{
    for (int64_t ns = plan->first_ns; replay_until(log, ns, error);) {
        print_frame(log, plan, ns);
        if (log->next_ns == CW_NEVER || ferror(stdout))
            return true;
        if (!plan->interval)
            ns = log->next_ns;
        else if (__builtin_add_overflow(ns, plan->interval, &ns))
            ns = CW_NEVER;
    }
    return false;
}

static exit_status run(const arguments *given, cw_world *world, cw_error *error)
{
    (void)world;
    drawing plan = {0};
    model_source model = {0};
    const bool has_model = option_text(given, "model");
    if (!read_drawing(given, &plan, error) ||
        (has_model && !model_source_read(given, cw_builtin_atomics(), cw_builtin_cells(), &model, error)))
        return STATUS_WRONG_CALL;
    model.load.on_warning = NULL;
    replay log;
    const bool ok =
        replay_open(&log, option_text(given, "log"), has_model ? &model : NULL, option_text(given, "space"), error) &&
        fit_to_grid(&plan, &log.grid, option_text(given, "port"), error) && print_frames(&log, &plan, error);
    replay_close(&log);
    model_source_release(&model);
    return ok ? STATUS_SUCCESS : STATUS_FAILED;
}

const command drawlog_command = {.name = "drawlog",
                                 .operands = "-mMODEL.ma -cSPACE -lLOG [options]",
                                 .summary = "Print a log as grids of text, as CD++'s drawlog does.",
                                 .groups = (const option_group *const[]){&options, NULL},
                                 .run = run};
